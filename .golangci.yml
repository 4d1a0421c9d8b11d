version: "2"
run:
  tests: true
  build-tags: [chromium]
linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, unconvert, unparam, usestdlibvars, wastedassign]
  exclusions:
    # Closing a file that was only read, and printing to a terminal or a buffer.
    presets: [std-error-handling]
