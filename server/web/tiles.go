package web

import (
	"fmt"
	"regexp"
	"strings"
)

// Its parts are the scheme, a subdomain for the map to fill in, the host and the path.
// The host goes into a header, so it may hold nothing that means anything there.
var tileAddress = regexp.MustCompile(`^(https?://)(\{s\}\.)?([\w.-]+(?::\d+)?)(/\S*)$`)

var placeholders = strings.NewReplacer("{z}", "", "{x}", "", "{y}", "", "{-y}", "", "{r}", "")

// tileOrigin says where a template's tiles come from, as a content security policy names it.
func tileOrigin(template string) (string, error) {
	if template == "" {
		return "", nil
	}
	parts := tileAddress.FindStringSubmatch(template)
	if parts == nil || !locatesTile(parts[4]) {
		return "", fmt.Errorf("%q is not a tile address such as https://tiles.example.com/{z}/{x}/{y}.png", template)
	}
	return parts[1] + strings.Replace(parts[2], "{s}", "*", 1) + parts[3], nil
}

func locatesTile(path string) bool {
	has := func(placeholder string) bool { return strings.Contains(path, placeholder) }
	return has("{z}") && has("{x}") && (has("{y}") || has("{-y}")) && !strings.ContainsAny(placeholders.Replace(path), "{}")
}
