version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, lll, misspell, nilerr, nolintlint, revive, unconvert, unparam, usestdlibvars, wastedassign]
  settings:
    lll:
      line-length: 140
      tab-width: 4
    misspell:
      ignore-rules: [summe, totaal]
    staticcheck:
      # Errors are sentences for users, and may end in a question or a list.
      checks: [all, -ST1005]
    revive:
      enable-default-rules: true
      rules:
        - name: error-strings
          disabled: true
  exclusions:
    paths: [web/node_modules]
    rules:
      # A struct tag cannot be broken.
      - linters: [lll]
        source: '`json:".*`$'
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [rkdlab]
issues:
  max-same-issues: 0
