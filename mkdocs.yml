site_name: hypercert
site_description: Hypergraph Poisson problems, with answers proved in exact arithmetic
strict: true
use_directory_urls: false # site/index.html then opens without a server.
theme:
  name: readthedocs
  highlightjs: false # It would be loaded from another site.
  navigation_depth: 2
extra_css: [style.css]
markdown_extensions:
  - pymdownx.betterem: # The star of x* begins no emphasis.
      smart_enable: all
hooks: [docs/home.py]
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - Where do I start?:
      - tutorial.md
      - formats.md
      - upgrading.md
  - What is x, and how sure is it?:
      - solving.md
      - linear-systems.md
      - bounds.md
  - What does my data say?:
      - applications.md
      - potentials.md
      - rankings.md
      - clusters.md
      - cuts.md
      - labels.md
      - counted-edges.md
  - Is my solver right?:
      - gating.md
      - gating-cuts.md
      - gating-ci.md
      - fuzzing.md
  - How can others check it?:
      - proofs.md
      - certificates.md
      - proof-format.md
  - Why should I trust it?:
      - mathematics.md
      - soundness.md
      - formal.md
  - How quick is it?:
      - performance.md
      - performance-cuts.md
      - data.md
  - How do I call it, or change it?:
      - reference.md
      - architecture.md

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            preload_modules: [certify]
            heading_level: 3
            show_root_heading: true
            show_source: false
            show_bases: false
            show_if_no_docstring: false
            inherited_members: true
            merge_init_into_class: true
            members_order: source
            filters: ["!^_"]
            docstring_section_style: list
            docstring_options:
              warn_missing_types: false
