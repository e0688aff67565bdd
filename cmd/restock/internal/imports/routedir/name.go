package routedir

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
)

var (
	// Other characters mean something to some system, or have twins on some disks.
	unsafeRun = regexp.MustCompile(`[^A-Za-z0-9_.-]+`)
	// Windows opens a device for these names, whatever their extension.
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// stems returns the names that a route's file may have, without an extension and the
// best first: the id itself if that is safe everywhere, then what is safe of it with
// a digest of the whole.
func stems(id string) []string {
	const longest = 100
	safe := strings.Trim(unsafeRun.ReplaceAllString(id, "_"), "._-")
	if safe = safe[:min(len(safe), longest)]; safe == "" || deviceName.MatchString(safe) {
		safe = strings.TrimSuffix("route_"+safe, "_")
	}
	digest := sha256.Sum256([]byte(id))
	all := []string{fmt.Sprintf("%s-%x", safe, digest[:4]), fmt.Sprintf("%s-%x", safe, digest[:16])}
	if safe == id {
		return append([]string{id}, all...)
	}
	return all
}
