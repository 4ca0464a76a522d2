#!/usr/bin/env bash
# Installs code-server, the Node.js that it needs, and Chromium, unless they are there.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v "${CHROMIUM:-chromium}" >/dev/null; then
  if [ "$(id -u)" != 0 ]; then
    echo "The VS Code tests need Chromium: install it, or name it in CHROMIUM." >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium
fi

if ! cmp -s package-lock.json node_modules/.installed; then
  npm ci --loglevel=error
  mkdir -p node_modules/.bin
  ln -sf "../node-linux-$(node -p process.arch)/bin/node" node_modules/.bin/node
  # code-server's own install script would also compile native modules, which the tests do not use.
  for folder in vscode vscode/extensions; do
    (PATH=$PWD/node_modules/.bin:$PATH && cd "node_modules/code-server/lib/$folder" &&
      npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
  done
  cp package-lock.json node_modules/.installed
fi
