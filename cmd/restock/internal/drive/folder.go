package drive

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/adrg/xdg"
	"github.com/golang-jwt/jwt/v5"
	"github.com/spf13/cobra"
)

var errNoFolder = errors.New("there is no state folder; give --policy-dir")

// stateFolder is where days are kept by default. Each server has its own, and so has each
// fleet or driver, so that nobody's events are sent with another's token.
func stateFolder(cmd *cobra.Command) string {
	xdg.Reload()
	if !filepath.IsAbs(xdg.StateHome) {
		return ""
	}
	flag := func(name string) string { return cmd.Flags().Lookup(name).Value.String() }
	fromFile, _ := os.ReadFile(flag("token-file"))
	claims := jwt.MapClaims{}
	_, _, _ = jwt.NewParser().ParseUnverified(strings.TrimSpace(cmp.Or(flag("token"), string(fromFile))), claims) // the server checks it
	owner, hasFleet := claims["fleet"]
	if !hasFleet {
		owner = claims["sub"]
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", flag("server"), claims["iss"], owner))
	return filepath.Join(xdg.StateHome, "restock", "drive", hex.EncodeToString(sum[:8]))
}
