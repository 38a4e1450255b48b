# conda env create -f environment.yml
# A test holds this list to pyproject.toml. conda itself is not run by the tests.
name: solarlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - dask>=2025.1
  - hatchling>=1.27
  - hypothesis
  - ipykernel>=6.17.1
  - ipython>=7.34
  - jupyter-book>=1.0.4,<2
  - jupyter_client>=7.4.9
  - jupyter_core>=5.1
  - jupytext>=1.16
  - markdown-it-py>=3
  - matplotlib>=3.10
  - mdit-py-plugins>=0.4
  - mypy
  - nbformat>=5.7
  - nbval>=0.11
  - numba>=0.61
  - numpy>=2
  - openpyxl>=3.1
  - pandas>=2.2.3
  - papermill>=2.6
  - platformdirs>=3
  - pyarrow>=18
  - pygments>=2.18
  - pytest>=8
  - pytest-xdist>=3.8
  - python-build
  - python-tzdata
  - requests>=2.31
  - ruff
  - scikit-learn>=1.6
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - playwright
      - pvlib>=0.16
      - sphinx-mathjax-offline
      - ziamath>=0.12
      - -e .
