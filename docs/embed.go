// Package docs embeds the manual, which "flexz help" prints and the demo compresses.
package docs

import "embed"

// Manual is the pages of this folder.
//
//go:embed *.md
var Manual embed.FS
