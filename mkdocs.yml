# Built by scripts/site, which adds the pages and the navigation.
site_name: gossipsim
site_description: Simulator of asynchronous gossip optimization
use_directory_urls: false

theme:
  name: material
  font: false
  logo: assets/icon.svg
  favicon: assets/icon.svg
  palette: {primary: custom, accent: custom}
  features: [content.code.copy, navigation.footer, navigation.indexes, navigation.sections,
             navigation.tabs, toc.follow]
extra_css: [assets/site.css]
extra:
  generator: false
  # By default the logo leads to a folder, which from file: is no page.
  homepage: index.html
  polyfills: [assets/iframe-worker.js]
# Of the theme: the stemmers of other languages, and the maps for debugging it.
exclude_docs: |
  assets/javascripts/lunr/
  *.map

validation:
  links: {absolute_links: warn, anchors: warn, unrecognized_links: warn}
  nav: {omitted_files: ignore}

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [analysis]
          options:
            allow_inspection: false
            docstring_style: null
            extensions: [website.docstrings]
            filters: ["!^_", "^__init__$"]
            heading_level: 3
            inherited_members: true
            line_length: 72
            members_order: source
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true
