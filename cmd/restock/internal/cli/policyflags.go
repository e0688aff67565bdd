package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver/policy"
)

// PolicyFlags choose who answers a driver: a route on a server, or a policy file.
type PolicyFlags struct {
	ClientFlags
	Route    string
	Revision uint32
	File     string
}

// Register adds the flags to cmd.
func (f *PolicyFlags) Register(cmd *cobra.Command) {
	f.ClientFlags.Register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.Route, "route", "", "`id` of a route on the server")
	flags.Uint32Var(&f.Revision, "revision", 0, "the route's revision (default: the latest)")
	flags.StringVar(&f.File, "policy", "", "answer from this policy `file`, with no server")
	cmd.MarkFlagsMutuallyExclusive("route", "policy")
	cmd.MarkFlagsMutuallyExclusive("revision", "policy")
}

// Check refuses flags that name no policy.
func (f *PolicyFlags) Check() error {
	if f.Route == "" && f.File == "" {
		return UsageErrorf("give --route ID to ask a server, or --policy FILE to answer from a file")
	}
	return nil
}

// ReadFile opens the policy file that the flags name.
func (f *PolicyFlags) ReadFile() (*policy.Policy, error) {
	data, err := textfile.ReadFile(f.File, policy.MaxBytes)
	if err != nil {
		return nil, err
	}
	decoded, err := policy.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.File, err)
	}
	return decoded, nil
}
