#!/usr/bin/env bash
# Lints the extension and tests it and the plugin in the real editors. Needs Linux and the project's .venv.
set -euo pipefail
cd "$(dirname "$0")"
venv=$(cd ../.venv/bin && pwd)

echo "== Neovim"
PATH=$venv:$PATH NVIM_LOG_FILE=/dev/null nvim --clean --headless -n -l neovim/test/run.lua </dev/null

echo "== VS Code: build and lint"
cd vscode
export PYTHON=$venv/python
bash build.sh
npm run --silent lint

echo "== VS Code: tests"
bash test/host/install.sh
# The host's Node.js also runs TypeScript as it is.
test/host/node_modules/.bin/node --test --test-concurrency=1 --test-reporter=spec \
  'test/unit/*.test.ts' 'test/editor/*.test.ts'
