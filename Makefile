export PATH := $(CURDIR)/.tools/bin:$(CURDIR)/node_modules/.bin:$(PATH)
# Trunk takes only "true" or "false" for this common setting.
unexport NO_COLOR
# Make finds a simple command on its own PATH unless the command goes through a shell.
SHELL := /usr/bin/env bash

PAGE := --locked --target wasm32-unknown-unknown --no-default-features --features page
PROFILE := $(if $(DRAFT),draft,page)
# The commit of the last release.
RELEASE := bc6d569

.PHONY: serve site site-parts site-tools site-modules test test-built test-rust lint format bench semver types

serve: site-parts
	trunk serve --cargo-profile $(PROFILE)

site: site-parts
	trunk build --cargo-profile $(PROFILE)

# The tools are installed while the modules compile, which Trunk then finds done.
site-parts:
	@$(MAKE) --no-print-directory --jobs=2 site-tools site-modules

site-tools:
	@scripts/setup site

site-modules:
	@scripts/setup wasm
	MAKEFLAGS= MFLAGS= cargo build --profile $(PROFILE) $(PAGE)

test: site test-built

# The tests, on the site as it was last built.
test-built: test-rust
	@scripts/setup browser
	node --test --test-concurrency=2 tests/*/*.test.js

test-rust:
	cargo test --locked

lint:
	@scripts/setup lint
	cargo fmt --check -- src/formats/*/mod.rs
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy $(PAGE) -- -D warnings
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

semver:
	cargo semver-checks --baseline-rev $(RELEASE) --release-type minor --default-features

types:
	WRITE_TYPES=1 cargo test --locked --lib page_types
