package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pkg/xattr"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"flexz/internal/testenv"
)

const defaultList = "system.posix_acl_default"

func (d desk) hasModes(modes map[string]int) {
	d.Helper()
	for name, mode := range modes {
		assert.Equal(d, fmt.Sprintf("%o", mode), fmt.Sprintf("%o", d.stat(name).Mode&0o7777), name)
	}
}

func TestOutputDirCarriesTheListsOfAFolder(t *testing.T) {
	d := newDesk(t)
	d.write("listed/a", prose)
	d.write("plain/a", prose)
	d.write("out/keep", nil)
	if xattr.Set(d.path("out"), defaultList, list()) != nil {
		t.Skip("this file system has no access lists")
	}
	searchable := list()
	searchable[6], searchable[14], searchable[30] = 7, 5, 5 // the owner, the named user and the mask
	require.NoError(t, xattr.Set(d.path("listed"), accessList, searchable))
	require.NoError(t, xattr.Set(d.path("listed"), defaultList, searchable))
	_, stderr := d.shell(`chmod 644 */a && chmod 750 plain && umask 022 && "$FLEXZ" -r --output-dir out listed plain`, 0)
	assert.Empty(t, stderr)
	for _, key := range []string{accessList, defaultList} {
		assert.Equal(t, string(searchable), d.attribute("out/listed", key))
		assert.Empty(t, d.attribute("out/plain", key))
	}
	d.hasModes(map[string]int{"out/listed": 0o750, "out/plain": 0o750, "out/listed/a.flz": 0o644, "out/plain/a.flz": 0o644})

	d.shell(`chmod o+rx listed && umask 070 && "$FLEXZ" -r --output-dir masked listed`, 0)
	d.hasModes(map[string]int{"masked/listed": 0o700})
}

func TestAnOwnerWhomAFolderKeepsOutGetsNoOutput(t *testing.T) {
	d := newDesk(t)
	d.write("private/a", prose)
	if os.Geteuid() != 0 || os.Chown(d.path("private/a"), 12345, 23456) != nil {
		t.Skip("only root can give a file away")
	}
	d.shell(`umask 022 && chmod 700 private && cd private && "$FLEXZ" -r --output-dir ../out .`, 0)
	assert.Zero(t, d.stat("out/a.flz").Uid)
}

func TestOutputDirCarriesTheGroupOfAFolderOrNarrowsIt(t *testing.T) {
	d := newDesk(t)
	testenv.Need(t, "setpriv")
	d.write("d/a", prose)
	if os.Geteuid() != 0 || os.Chown(d.path("d"), 12345, 23456) != nil {
		t.Skip("only root can give a folder away")
	}
	_, stderr := d.shell(`umask 022 && chmod 644 d/a && chmod 3770 d && mkdir setgid && chgrp 34567 setgid && chmod 2755 setgid &&
		"$FLEXZ" -r --output-dir out d &&
		setpriv --bounding-set -chown --groups 23456 "$FLEXZ" -r --output-dir member d &&
		setpriv --bounding-set -chown "$FLEXZ" -r --output-dir setgid d &&
		mkdir -p old/d && chmod 750 old/d && "$FLEXZ" -qr --output-dir old d`, 0)
	assert.Empty(t, stderr)
	assert.Equal(t, []uint32{12345, 23456, 23456}, []uint32{d.stat("out/d").Uid, d.stat("out/d").Gid, d.stat("member/d").Gid})
	d.hasModes(map[string]int{
		"out/d": 0o3750, "member/d": 0o3750, "setgid/d": 0o3700, "old/d": 0o750,
		"out/d/a.flz": 0o644, "member/d/a.flz": 0o644, "setgid/d/a.flz": 0o644, "old/d/a.flz": 0o600,
	})
}

func TestOutputDirOpensNoPrivateFolder(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"work/d/open", "d/a", "d/sub/b", "private/c", "private/sub/e", "private/sub/f"} {
		d.write(name, prose)
	}
	_, stderr := d.shell(`umask 022 && chmod -R u=rwX,go=rX . && chmod 700 d private && cd work &&
		ln -s ../private/sub link && ln -s ../private/c c &&
		"$FLEXZ" -r --output-dir ../twice d ../d &&
		"$FLEXZ" -f --output-dir ../linked link/e c && cd ../private/sub &&
		"$FLEXZ" --output-dir ../../dropped ../c ../sub/e f &&
		"$FLEXZ" --output-dir ../inside ../c ../sub/e`, 0)
	d.hasModes(map[string]int{
		"twice/d": 0o755, "twice/d/open.flz": 0o644, "twice/d/a.flz": 0o600, "twice/d/sub": 0o700, "twice/d/sub/b.flz": 0o644,
		"linked/link": 0o700, "linked/c.flz": 0o600, "dropped/c.flz": 0o600, "dropped/sub": 0o700, "dropped/f.flz": 0o600,
		"private/inside/c.flz": 0o644, "private/inside/sub": 0o755,
	})
	assert.Equal(t, 7, strings.Count(stderr, "below a private folder"), stderr)
}

func TestFarDatesAreKept(t *testing.T) {
	d := newDesk(t)
	for _, year := range []int{1600, 1677, 1950, 2263, 2300} {
		d.write("a", prose)
		then, err := unix.TimeToTimespec(time.Date(year, 2, 3, 4, 5, 6, 7, time.UTC))
		if err != nil {
			continue // a 32-bit system
		}
		require.NoError(t, unix.UtimesNano(d.path("a"), []unix.Timespec{then, then}))
		want := d.stat("a").Mtim // the nearest that the file system has
		d.ok("--rm", "a")
		d.ok("-d", "--rm", "a.flz")
		assert.Equal(t, want, d.stat("a").Mtim, year)
	}
}

func TestThePeakDoesNotGrowWithTheFiles(t *testing.T) {
	testenv.Slow(t)
	testenv.Need(t, "/usr/bin/time")
	d := newDesk(t)
	for i := range 60_000 {
		d.write(fmt.Sprint("flat/", strings.Repeat("n", 230), i), nil)
	}
	_, stderr := d.shell(`/usr/bin/time -f %M "$FLEXZ" -qrf -M 8MiB --output-dir out flat`, 0)
	peak, err := strconv.Atoi(strings.TrimSpace(stderr))
	require.NoError(t, err)
	assert.Less(t, peak>>10, 8+24)
}
