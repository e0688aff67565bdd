package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver/policy"
)

// policyFlags choose who answers a driver: a route on a server, or a policy file.
type policyFlags struct {
	clientFlags
	route    string
	revision uint32
	file     string
}

func (f *policyFlags) register(cmd *cobra.Command) {
	f.clientFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.route, "route", "", "`id` of a route on the server")
	flags.Uint32Var(&f.revision, "revision", 0, "the route's revision (default: the latest)")
	flags.StringVar(&f.file, "policy", "", "answer from this policy `file`, with no server")
	cmd.MarkFlagsMutuallyExclusive("route", "policy")
	cmd.MarkFlagsMutuallyExclusive("revision", "policy")
}

func (f *policyFlags) check() error {
	if f.route == "" && f.file == "" {
		return usageErrorf("give --route ID to ask a server, or --policy FILE to answer from a file")
	}
	return nil
}

func (f *policyFlags) readFile() (*policy.Policy, error) {
	data, err := textfile.ReadFile(f.file, policy.MaxBytes)
	if err != nil {
		return nil, err
	}
	decoded, err := policy.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.file, err)
	}
	return decoded, nil
}
