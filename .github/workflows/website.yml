# Publish the course's website. docs/website.md says how to turn this on.
name: Website

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
          cache-dependency-path: pyproject.toml
      - id: pages
        uses: actions/configure-pages@v5
      - run: python -m pip install --editable ".[book]"
      # It follows npcourse.toml if there is one, and fails if the site would hold an answer.
      - run: python -m tools.book build/book --address "$ADDRESS" ${WEEK:+--week "$WEEK"}
        env:
          ADDRESS: ${{ steps.pages.outputs.base_url }}
          WEEK: ${{ vars.NPCOURSE_WEEK }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/book

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
