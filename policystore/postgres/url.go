package postgres

import (
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/restockd/restock/policystore/internal/sqlstore"
)

const connectTimeout = 5 * time.Second

var errMalformed = errors.New("the PostgreSQL URL is malformed: write postgres://user:password@host:port/database, " +
	"and percent-encode @ / ? # % and spaces in the password, or put it in PGPASSWORD")

// IsURL reports whether a store's location is a PostgreSQL URL, not a file.
func IsURL(location string) bool {
	scheme, _, ok := strings.Cut(location, "://")
	return ok && (strings.EqualFold(scheme, "postgres") || strings.EqualFold(scheme, "postgresql"))
}

func parseURL(url string) (*pgxpool.Config, error) {
	_, rest, _ := strings.Cut(url, "://")
	// A bare delimiter in a password would pass a part of it off as the host or the
	// database, which errors name.
	if at := strings.LastIndex(rest, "@"); !IsURL(url) || at >= 0 && strings.ContainsAny(rest[:at], "@/?#") {
		return nil, errMalformed
	}
	config, err := pgxpool.ParseConfig("postgres://" + rest)
	if err != nil {
		return nil, withoutURL(err)
	}
	if !strings.Contains(rest, "pool_max_conns=") {
		config.MaxConns = max(config.MaxConns, sqlstore.Connections)
	}
	conn := config.ConnConfig
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "restock"
	}
	return config, nil
}

// withoutURL keeps the cause of a bad parameter. pgx quotes the URL too, and hides
// its password only as far as it can find it.
func withoutURL(err error) error {
	parse, ok := errors.AsType[*pgconn.ParseConfigError](err)
	if !ok {
		return errMalformed
	}
	parse.ConnString = ""
	cause := strings.TrimPrefix(parse.Error(), "cannot parse ``: ")
	if strings.Contains(cause, "URL") || strings.Contains(cause, "port") {
		return errMalformed
	}
	return fmt.Errorf("the PostgreSQL URL: %s", cause)
}

func describe(conn *pgx.ConnConfig) string {
	return fmt.Sprintf("postgres://%s@%s/%s", conn.User, net.JoinHostPort(conn.Host, strconv.Itoa(int(conn.Port))), conn.Database)
}
