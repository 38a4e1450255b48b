title: The statistics of solar irradiance
author: the solarlib contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build, dist, out, tests, book/results]

execute:
  execute_notebooks: force
  timeout: 900
  stderr_output: error

parse:
  myst_enable_extensions: [dollarmath, deflist, colon_fence]

sphinx:
  local_extensions:
    site_links: tools/
  config:
    # Named in full to leave out Thebe, whose script we do not use.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx.ext.autodoc
      - sphinx.ext.mathjax
      - sphinx.ext.napoleon
      - sphinx.ext.viewcode
      - site_links
      - sphinx-mathjax-offline
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_external_toc
      - sphinx_multitoc_numbering
      - sphinx_togglebutton
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    myst_heading_anchors: 3
    autodoc_member_order: bysource
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    napoleon_use_ivar: true
    napoleon_use_rtype: false
    default_role: code
    toc_object_entries_show_parents: hide
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [explorers.js, figures.js]
    html_theme_options:
      navbar_persistent: []  # otherwise the menu button is dead on phones
      use_download_button: true
      home_page_in_toc: true
