// Package docs embeds the manual, which the demo uses as a sample of prose.
package docs

import "embed"

// Manual is the pages of this folder.
//
//go:embed *.md
var Manual embed.FS
