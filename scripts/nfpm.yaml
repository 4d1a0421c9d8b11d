# The Debian package. scripts/release runs nfpm in the folder of a Linux archive.
name: flexz
arch: ${GOARCH}
version: ${VERSION}
section: utils
priority: optional
maintainer: The flexz developers
description: |
  dictionary compressor with flexible parsing
  flexz compresses files as gzip and xz do, makes .Z and GIF files smaller,
  and is a lab for comparing greedy and flexible parsing.
umask: 0o022
contents:
  - {src: flexz, dst: /usr/bin/flexz, file_info: {mode: 0o755}}
  - {src: flexz, dst: /usr/bin/unflexz, type: symlink, file_info: {mode: 0o777}}
  - {src: flexz, dst: /usr/bin/flexzcat, type: symlink, file_info: {mode: 0o777}}
  - {src: "man/*.1.gz", dst: /usr/share/man/man1/}
  - {src: flexz.1.gz, dst: /usr/share/man/man1/unflexz.1.gz, type: symlink, file_info: {mode: 0o777}}
  - {src: flexz.1.gz, dst: /usr/share/man/man1/flexzcat.1.gz, type: symlink, file_info: {mode: 0o777}}
  - {src: flexz.magic, dst: /usr/share/flexz/flexz.magic}
  - {src: completions/flexz.bash, dst: /usr/share/bash-completion/completions/flexz}
  - {src: completions/flexz.zsh, dst: /usr/share/zsh/vendor-completions/_flexz}
  - {src: completions/flexz.fish, dst: /usr/share/fish/vendor_completions.d/flexz.fish}
  - {src: README.md, dst: /usr/share/doc/flexz/README.md}
  - {src: THIRD_PARTY_NOTICES, dst: /usr/share/doc/flexz/THIRD_PARTY_NOTICES}
  - {src: "docs/*", dst: /usr/share/doc/flexz/docs/}
