# conda env create -f environment.yml
name: complexlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - beautifulsoup4>=4.13
  - contourpy>=1.3
  - ipywidgets>=8.1.5
  - jupyterlab>=4.3
  - matplotlib>=3.9.2
  - nbclient>=0.10
  - nbconvert>=7.16.6
  - numpy>=2.1
  - pillow>=11.0
  - scipy>=1.14.1
  - pip:
      - latex2mathml>=3.77
      - sphinx-revealjs>=3.1
      - ziamath>=0.12
      - --editable=.[test]
