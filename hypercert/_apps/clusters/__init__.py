"""The cluster round some seeds, found and proved on the part of the hypergraph that it touches."""

from .local_clustering import cluster
from .result import Cluster, cluster_report

__all__ = ["Cluster", "cluster", "cluster_report"]
