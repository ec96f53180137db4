PORT ?= 8080

WASM := GOOS=js GOARCH=wasm
# Packages that make words and tables gain nothing from inlining, which would add 4% to the page.
WORDY := rkdlab/core rkdlab/core/report rkdlab/core/message archive/zip regexp/syntax \
	$(addprefix rkdlab/core/internal/,reading tabulate typeset calls export engine spec notice words)
SMALL := $(foreach package,$(WORDY),-gcflags=$(package)=-l)
GO_BUILD := go build -trimpath -ldflags="-s -w"
# With -trimpath, tests and the builds that they start reuse the build's compiled packages. go vet is part of make lint.
GO_TEST := GOFLAGS="$(GOFLAGS) -trimpath" go test -vet=off
# Go's loader has little room for the environment, so it gets only the path.
# A test's program is short-lived, so Node optimises only the functions that run longest.
GO_IN_NODE = env -i "PATH=$(PATH)" node --stack-size=8192 --wasm-tiering-budget=200000000 \
	"$(shell go env GOROOT)/lib/wasm/wasm_exec_node.js"
NODE_MODULES := web/node_modules/.package-lock.json
LINT := $(CURDIR)/build/golangci-lint

# Node 20 does not run TypeScript, so esbuild compiles a script first.
script = cd web && npx esbuild scripts/$(1).ts --bundle --packages=external --platform=node --format=esm \
	--log-level=warning --outfile=node_modules/.cache/$(1).mjs && node node_modules/.cache/$(1).mjs

.PHONY: serve build web test test-go test-wasm test-web chromium lint fuzz validate bench bench-start dist clean

serve: build
	go run ./server -port $(PORT)

build: web
	CGO_ENABLED=0 $(GO_BUILD) -o dist/rkd ./cmd/rkd

web: $(NODE_MODULES)
	$(WASM) $(GO_BUILD) $(SMALL) -o build/rkd.wasm ./wasm
	$(call script,build)

# An npm that installs us from git passes its own settings down, which these flags override.
$(NODE_MODULES): web/package-lock.json
	cd web && npm ci --prefix . --include=dev --no-global --no-audit --no-fund

# The three suites run side by side. They start after the build, whose compiled packages they share.
test: build chromium
	$(MAKE) -j3 -o build -o chromium test-go test-wasm test-web

# The tests make much garbage and keep little, so collecting it less often saves a quarter of their time.
test-go:
	CGO_ENABLED=0 GOGC=800 GOMEMLIMIT=512MiB $(GO_TEST) ./...

test-wasm:
	$(WASM) $(GO_TEST) $(SMALL) -short -exec '$(GO_IN_NODE)' ./core/...

test-web: build chromium
	cd web && npx playwright test

# Fetches a browser only if the machine has none.
chromium: $(NODE_MODULES)
	$(call script,get-chromium)

lint: $(NODE_MODULES)
	cd .ci/tools && go build -o $(LINT) github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	$(LINT) run ./...
	$(WASM) $(LINT) run ./core/... ./wasm/...
	cd web && npx biome ci --error-on-warnings . && npx tsc

FUZZTIME ?= 30s
fuzz:
	for target in Text Number Stata R Packed Workbook; do \
		go test ./core/table -run '^$$' -fuzz "^Fuzz$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 2s || exit; done
	go test ./core/internal/sample -run '^$$' -fuzz '^FuzzFormula$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 2s

validate:
	go run ./core/validate docs/validation.md

bench: build chromium bench-start
	go test -c -o build/solver ./core/internal/quantreg
	$(WASM) go test -c -o build/solver.wasm ./core/internal/quantreg
	$(call script,bench)

bench-start: web chromium
	$(call script,bench-start)

dist: build
	rm -rf dist/release && mkdir -p dist/release
	tar -czf dist/release/rkd-lab-page.tar.gz -C dist index.html embed.js
	cd dist && npm pack --silent --pack-destination release
	go run ./cmd/release dist/NOTICES.txt dist/release

clean:
	rm -rf build dist web/test-results
