format: jb-book
root: book/index
parts:
  - caption: Measurements
    numbered: 1
    chapters:
      - file: notebooks/sun
      - file: notebooks/quality
  - caption: The four papers
    numbered: 1
    chapters:
      - file: notebooks/beta
      - file: notebooks/criteria
      - file: notebooks/generators
      - file: notebooks/parabola
      - file: notebooks/simulation
      - file: notebooks/bayes
      - file: notebooks/clustering
      - file: notebooks/downscaling
  - caption: Beyond the papers
    numbered: 1
    chapters:
      - file: notebooks/minutes
      - file: notebooks/years
      - file: notebooks/contest
      - file: notebooks/clipping
  - caption: What we found
    chapters:
      - file: notebooks/ledger
      - file: notebooks/findings_beta
      - file: notebooks/findings_criteria
      - file: notebooks/findings_parabola
      - file: notebooks/findings_clustering
      - file: notebooks/errata
      - file: book/stations
      - file: book/benchmarks
  - caption: Classroom
    chapters:
      - file: notebooks/explorers
      - file: book/teachers
  - caption: User guide
    chapters:
      - file: book/own_station
      - file: book/downscale
      - file: book/generate
      - file: book/simulators
      - file: book/papermill
      - file: book/batch
  - caption: Reference
    chapters:
      - file: book/commands
      - file: book/api
        sections:
          - file: book/reference/records
          - file: book/reference/synthetic
          - file: book/reference/models
          - file: book/reference/statistics
          - file: book/reference/validation
          - file: book/reference/plots
          - file: book/reference/chapters
      - file: book/formats
      - file: book/notation
      - file: book/glossary
      - file: book/bibliography
      - file: data/README
      - file: data/papers/README
      - file: book/development
      - file: book/tuning
