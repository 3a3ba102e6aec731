export PATH := $(CURDIR)/.tools/bin:$(CURDIR)/node_modules/.bin:$(PATH)
# Trunk takes only "true" or "false" for this common setting.
unexport NO_COLOR
# Make finds a simple command on its own PATH unless the command goes through a shell.
SHELL := /usr/bin/env bash

.PHONY: serve site test test-rust lint format bench

serve:
	@scripts/setup site
	trunk serve

site:
	@scripts/setup site
	trunk build

# Compiling WebAssembly keeps only one core busy, so the Rust tests run beside it.
test:
	@scripts/setup site browser
	$(MAKE) --jobs=2 site test-rust
	node --test --test-concurrency=2 tests/browser/*.test.js

test-rust:
	cargo test --locked

lint:
	@scripts/setup lint
	cargo fmt --check -- src/formats/*/mod.rs
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --target wasm32-unknown-unknown --no-default-features --features page -- -D warnings
	prettier --check --log-level warn .
	eslint --max-warnings 0 .
	tsc --checkJs -p www

format:
	@scripts/setup lint
	cargo fmt -- src/formats/*/mod.rs
	prettier --write --log-level warn .

bench: site
	@scripts/setup browser
	node benches/compare.js $(STOCKS)
	node benches/page.js
	cargo bench --quiet --bench native -- --scaling
