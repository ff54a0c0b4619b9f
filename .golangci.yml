version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - makezero
    - misspell
    - nilerr
    - nilnesserr
    - nolintlint
    - reassign
    - revive
    - testifylint
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        library:
          files: ["**/tga/*.go", "**/solve/**", "**/internal/**", "**/vrp/*.go", "!**/cmd/**", "!$test"]
          deny:
            - pkg: gonum.org/v1/plot
              desc: importing the library must not pull in plotting
            - pkg: github.com/alecthomas/kong
              desc: importing the library must not pull in the command line
            - pkg: github.com/schollz/progressbar
              desc: importing the library must not pull in the command line
    errcheck:
      check-type-assertions: true
    gocognit:
      min-complexity: 40
    govet:
      enable: [nilness, unusedwrite]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # Messages for people, where a failed write leaves nobody to tell.
      - path: ^cmd/
        linters: [errcheck]
        text: fmt\.Fprint
      # Examples defer Close as their readers will.
      - path: example.*_test\.go$
        linters: [errcheck]
        text: \.Close

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/tensorvrp/tensorvrp]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
