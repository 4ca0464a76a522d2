#!/usr/bin/env bash
# Builds cfgls.vsix in this folder. Needs Node.js 20 and Python 3.11 with pip.
set -euo pipefail
cd "$(dirname "$0")"

if ! cmp -s package-lock.json node_modules/.installed; then
  npm ci
  cp package-lock.json node_modules/.installed
fi
rm -rf dist cfgls.vsix
"${PYTHON:-python3}" bundle/collect.py dist/server
npm run --silent build
"${PYTHON:-python3}" bundle/licences.py dist
npm run --silent package
