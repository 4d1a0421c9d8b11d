//go:build manpages

package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cpuguy83/go-md2man/v2/md2man"
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"flexz/docs"
)

// Built with this tag, flexz only writes its man pages into a folder. That keeps
// the Markdown converter out of the real command.
func init() {
	root := newRootCommand()
	for _, cmd := range append(root.Commands(), root) {
		if err := writeManPage(cmd, os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(0)
}

var asMarkdown = strings.NewReplacer("*", `\*`, "_", `\_`, "<", `\<`, "|", `\|`).Replace

func writeManPage(cmd *cobra.Command, folder string) error {
	cmd.Use, cmd.Long, cmd.DisableAutoGenTag = asMarkdown(cmd.Use), asMarkdown(cmd.Long), true
	// The page shows a default where the name of the value belongs, so they change places.
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		name, usage := pflag.UnquoteUsage(flag)
		if value := strings.Trim(flag.DefValue, "[]"); value != "" && value != "0" && value != "false" {
			usage += " (default " + value + ")"
		}
		flag.Usage, flag.DefValue = asMarkdown(usage), name
	})
	var page bytes.Buffer
	if err := doc.GenMan(cmd, &doc.GenManHeader{Section: "1", Source: "flexz " + version, Manual: "User Commands"}, &page); err != nil {
		return err
	}
	text := regexp.MustCompile(`\[=(false)?\]`).ReplaceAll(page.Bytes(), nil)
	text = regexp.MustCompile(`="([A-Z:]+)"`).ReplaceAll(text, []byte("=$1"))
	text = regexp.MustCompile(`(?m)^\\fB-(.*)\n\t`).ReplaceAll(text, []byte(".TP\n\\fB-$1\n"))
	if !cmd.HasParent() {
		sections, err := manualSections("Exit status", "What keeps data safe")
		if err != nil {
			return err
		}
		text = bytes.Replace(text, []byte(".SH SEE ALSO"), append(sections, "\n.SH SEE ALSO"...), 1)
	}
	return os.WriteFile(filepath.Join(folder, strings.ReplaceAll(cmd.CommandPath(), " ", "-")+".1"), text, 0o644)
}

// manualSections returns sections of docs/cli.md as roff, so that they are written once.
func manualSections(titles ...string) ([]byte, error) {
	page, err := docs.Manual.ReadFile("cli.md")
	if err != nil {
		return nil, err
	}
	markdown := "% title\n" // the first heading would be taken for the page's
	for _, title := range titles {
		_, section, ok := strings.Cut(string(page), "\n## "+title+"\n")
		if !ok {
			return nil, fmt.Errorf("cli.md has no section %q", title)
		}
		section, _, _ = strings.Cut(section, "\n## ")
		markdown += "\n# " + strings.ToUpper(title) + "\n" + section
	}
	roff := md2man.Render([]byte(markdown))
	return roff[bytes.Index(roff, []byte(".SH")):], nil
}
