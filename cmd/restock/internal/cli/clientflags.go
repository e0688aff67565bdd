package cli

import (
	"errors"
	"net"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/restockd/restock/client"
)

// ClientFlags say how to reach a server, for every command that calls one.
type ClientFlags struct {
	server           string
	token, tokenFile string
	useTLS           bool
	files            client.TLSFiles
	timeout          time.Duration
	Options          client.Options // a command may bind flags of its own to the rest
}

// Register adds the flags to cmd.
func (f *ClientFlags) Register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.server, "server", "127.0.0.1:7070", "the server's gRPC `address`")
	flags.StringVar(&f.token, "token", "", "bearer `token`; RESTOCK_TOKEN keeps it out of the process list")
	flags.StringVar(&f.tokenFile, "token-file", "", "`file` that holds the token, read again for each call")
	flags.BoolVar(&f.useTLS, "tls", false, "connect with TLS; implied by --ca-file, --client-cert and --server-name")
	flags.StringVar(&f.files.CA, "ca-file", "", "PEM `file` of the authorities to trust instead of the system's")
	flags.StringVar(&f.files.Cert, "client-cert", "", "PEM `file` of the client's certificate")
	flags.StringVar(&f.files.Key, "client-key", "", "PEM `file` of the client's key")
	flags.StringVar(&f.files.ServerName, "server-name", "", "the `name` in the server's certificate, if not its host")
	flags.BoolVar(&f.Options.AllowPlaintext, "allow-plaintext", false, "send the token to another machine even without TLS")
	MarkSecurity(flags, "token", "token-file", "ca-file", "client-cert", "client-key", "server-name")
	cmd.MarkFlagsMutuallyExclusive("token", "token-file")
}

// connect returns a client with a connection of its own.
func (f *ClientFlags) connect() (*client.Client, error) {
	if _, port, err := net.SplitHostPort(f.server); err != nil || port == "" || strings.Contains(f.server, "/") {
		return nil, UsageErrorf("--server: want HOST:PORT, such as 127.0.0.1:7070, not %q", f.server)
	}
	if (f.files.Cert == "") != (f.files.Key == "") {
		return nil, UsageErrorf("--client-cert and --client-key must be given together")
	}
	options := f.Options
	var err error
	if f.useTLS || f.files != (client.TLSFiles{}) {
		if options.TLS, err = client.LoadTLS(f.files); err != nil {
			return nil, err
		}
	}
	if f.token != "" {
		options.Token = client.StaticToken(f.token)
	} else if f.tokenFile != "" {
		if options.Token, err = tokenFromFile(f.tokenFile); err != nil {
			return nil, err
		}
	}
	remote, err := client.New(f.server, options)
	if errors.Is(err, client.ErrPlaintextToken) {
		return nil, UsageErrorf("%w; give --tls, or --allow-plaintext on a network that you trust", err)
	}
	return remote, err
}

// Dial returns a bare connection of its own, with the same TLS and token.
func (f *ClientFlags) Dial() (*grpc.ClientConn, error) {
	remote, err := f.connect()
	if err != nil {
		return nil, err
	}
	return remote.Conn(), nil
}
