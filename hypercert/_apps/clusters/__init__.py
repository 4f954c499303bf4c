"""The cluster round some seeds, found and proved on the part of the hypergraph that it touches."""

from .local_clustering import ClusterQuestion, cluster
from .result import Cluster

__all__ = ["Cluster", "ClusterQuestion", "cluster"]
