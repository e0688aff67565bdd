package serve

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/server"
)

const healthTimeout = 3 * time.Second

// NewHealthCommand returns the health command.
func NewHealthCommand() *cobra.Command {
	var (
		config = server.DefaultConfig()
		files  client.TLSFiles
	)
	cmd := &cobra.Command{
		Use:   "health",
		Short: "Say whether the server on this machine is ready",
		Long: `Health exits with 0 if the server on this machine is ready, and with 1 if not. It is
for a container's health check, where there is no curl. It shares the settings listen
and tls-cert with serve, so the server's own variables or --config file lead it there.`,
		Example: `  restock health
  restock health --config restock.yaml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			var secured *tls.Config
			if config.TLSCert != "" {
				if secured, err = client.LoadTLS(files); err != nil {
					return err
				}
				// The certificate names the server as others reach it, and no token is sent.
				secured.InsecureSkipVerify = true
			}
			if err := checkHealth(cmd.Context(), config.Listen, secured); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "ready")
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&config.Listen, "listen", config.Listen, "`address` that the server's gRPC port listens on")
	flags.StringVar(&config.TLSCert, "tls-cert", "", "the server's certificate `file`, if it uses TLS")
	flags.StringVar(&files.Cert, "client-cert", "", "PEM `file` of a client's certificate, if the server asks for one")
	flags.StringVar(&files.Key, "client-key", "", "PEM `file` of its key")
	cli.MarkSecurity(flags, "tls-cert", "client-cert", "client-key")
	return cmd
}

func checkHealth(ctx context.Context, listen string, secured *tls.Config) error {
	host, port, err := net.SplitHostPort(listen)
	if err != nil {
		return cli.UsageErrorf("--listen: %q is not HOST:PORT", listen)
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	address := net.JoinHostPort(host, port)
	local, err := client.New(address, client.Options{TLS: secured})
	if err != nil {
		return err
	}
	defer local.Close()
	ctx, cancel := context.WithTimeout(ctx, healthTimeout)
	defer cancel()
	switch response, err := grpc_health_v1.NewHealthClient(local.Conn()).Check(ctx, nil); {
	case err != nil:
		return fmt.Errorf("no server answers at %s: %w", address, err)
	case response.Status != grpc_health_v1.HealthCheckResponse_SERVING:
		return fmt.Errorf("the server at %s is shutting down", address)
	}
	return nil
}
