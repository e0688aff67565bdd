package serve

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/auth"
)

// NewTokenCommand returns the token command.
func NewTokenCommand() *cobra.Command {
	var (
		secretFile string
		grant      auth.Grant
		claims     auth.Claims
		ttl        time.Duration
	)
	cmd := &cobra.Command{
		Use:   "token --auth-secret-file FILE --fleet FLEET --role driver|planner",
		Short: "Print a token for a server that shares the secret",
		Long: `Token prints a signed token for one fleet. A driver may ask for decisions and
policies; a planner may also put, read, list, watch and delete routes.`,
		Example: `  openssl rand -hex 32 > secret.txt
  restock token --auth-secret-file secret.txt --fleet north --role planner
  restock token --auth-secret-file secret.txt --fleet north --role driver --route monday --ttl 14h`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch err := auth.CheckFleet(grant.Fleet); {
			case err != nil:
				return cli.UsageErrorf("--fleet: %w", err)
			case grant.Role != auth.Driver && grant.Role != auth.Planner:
				return cli.UsageErrorf("--role: want %s or %s, not %q", auth.Driver, auth.Planner, grant.Role)
			case ttl <= 0:
				return cli.UsageErrorf("--ttl must be above zero")
			}
			secret, err := auth.ReadSecret(secretFile)
			if err != nil {
				return err
			}
			token, err := claims.Sign(secret, grant, ttl)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&secretFile, "auth-secret-file", "", "`file` with the secret that the server has")
	flags.StringVar(&grant.Fleet, "fleet", "", "`fleet` whose routes the holder sees")
	flags.StringVar((*string)(&grant.Role), "role", "", "`role` of the holder: driver or planner")
	flags.StringArrayVar(&grant.Routes, "route", nil, "allow only the route with this `id`; repeatable")
	flags.StringVar(&grant.Subject, "subject", "", "`name` of the holder; all its tokens share one caller's limits")
	flags.DurationVar(&ttl, "ttl", 12*time.Hour, "how long the token lasts")
	registerClaims(flags, &claims.Fleet, &claims.Role, &claims.Routes)
	cli.MarkSecurity(flags, "auth-secret-file", "route")
	for _, name := range []string{"auth-secret-file", "fleet", "role"} {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
	return cmd
}
