package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/fault"
)

// RegisterTimeout is for commands that ask a question and leave.
func (f *ClientFlags) RegisterTimeout(cmd *cobra.Command) {
	cmd.Flags().DurationVar(&f.timeout, "timeout", 30*time.Second, "give up after this long; 0 waits for ever")
}

// Call connects, runs a command's work within its time-out, and disconnects.
func (f *ClientFlags) Call(cmd *cobra.Command, work func(context.Context, *client.Client) error) error {
	if f.timeout < 0 {
		return UsageErrorf("--timeout cannot be negative")
	}
	remote, err := f.connect()
	if err != nil {
		return err
	}
	defer remote.Close()

	ctx := cmd.Context()
	if f.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.timeout)
		defer cancel()
	}
	err = work(ctx, remote)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("no answer from %s in %v (--timeout)", f.server, f.timeout)
	}
	if hint := connectionHint(err); hint != "" {
		return fmt.Errorf("%w\n%s", err, hint)
	}
	return err
}

// connectionHint names the flag that most likely mends a failure. Transport errors
// have no types by the time that gRPC returns them, so it goes by their words.
func connectionHint(err error) string {
	says := func(words string) bool { return client.IsOutage(err) && strings.Contains(err.Error(), words) }
	switch {
	case fault.TokenMissing.Is(err):
		return "Give one with --token, --token-file or RESTOCK_TOKEN."
	case says("refused"):
		return `Is "restock serve" running there? --server gives another address.`
	case says("does not look like a TLS handshake"):
		return "The server does not use TLS."
	case says("unknown authority"):
		return "--ca-file names the authority that signed the server's certificate."
	case says("certificate required"):
		return "The server wants --client-cert and --client-key."
	case says("HTTP/1.1"):
		return "That is an HTTP port; --server wants the gRPC one."
	case says("server preface"):
		return "If the server uses TLS, give --tls or --ca-file."
	}
	return ""
}
