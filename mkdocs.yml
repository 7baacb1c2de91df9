# `make docs` builds the site. Paths in `nav` start at the top of the repository; docs/mkdocs_hook.py sees to that.
site_name: mmsasp
site_description: Exact maximin share allocations on graphs
site_dir: build/site
use_directory_urls: false
hooks: [docs/mkdocs_hook.py]
watch: [README.md, encodings, mmsasp]

strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: README.md
  - Tutorials:
      - docs/tutorials/encodings.md
      - docs/tutorials/oracle-calls.md
      - docs/tutorials/worst-case.md
  - Manual:
      - docs/solving.md
      - docs/choosing.md
      - docs/input.md
      - docs/encodings.md
      - encodings/README.md
      - docs/diagnosing.md
      - docs/worst-case.md
      - docs/certificates.md
      - docs/experiments.md
      - docs/python.md
      - docs/reference.md
      - docs/paper.md
      - docs/speed.md
      - docs/glossary.md
  - For maintainers and referees:
      - docs/architecture.md
      - docs/internals.md
      - docs/proofs.md
      - docs/worst-case-method.md

theme:
  name: material
  font: false  # web fonts would come from another host
  features: [navigation.sections, navigation.footer, search.highlight]
extra_css: [docs/site.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search: {separator: '[\s\-.,:()`/]+'}
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: null
            # Leave out private names, and what WorstCase and Question have only for the search itself.
            filters: ["!^_", "!^of$", "!^converted$"]
            heading_level: 3
            line_length: 80
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
