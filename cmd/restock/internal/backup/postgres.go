package backup

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strings"
)

// ownParameters are those of a store's URL that pg_dump would refuse, by their prefixes.
var ownParameters = []string{"pool_", "default_query_exec_mode", "statement_cache_", "description_cache_"}

func locatePostgres(store string) (source, error) {
	// A parser's error would quote the password, and so might a URL that was misread.
	address, err := url.Parse(store)
	if err != nil || strings.Contains(address.Path+address.RawQuery+address.Fragment, "@") {
		return source{}, errors.New("the PostgreSQL URL is malformed: write postgres://user:password@host:port/database, " +
			"and percent-encode @ / ? # % and spaces in the password")
	}
	// The password goes by a variable, which other users cannot see in the process list.
	query, environment := address.Query(), os.Environ()
	password, _ := address.User.Password()
	if query.Has("password") {
		password = query.Get("password")
	}
	if password != "" {
		environment = append(environment, "PGPASSWORD="+password)
	}
	if address.User != nil {
		address.User = url.User(address.User.Username())
	}
	if path := query.Get("search_path"); path != "" {
		query.Set("options", strings.TrimSpace(query.Get("options")+" -csearch_path="+strings.ReplaceAll(path, " ", "")))
	}
	for name := range query {
		for _, prefix := range append(ownParameters, "password", "search_path") {
			if strings.HasPrefix(name, prefix) {
				query.Del(name)
			}
		}
	}
	address.RawQuery = ""
	name := address.String()
	address.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")

	return source{
		name:     name,
		isBackup: func(header []byte) bool { return bytes.HasPrefix(header, []byte("PGDMP")) },
		copyTo: func(ctx context.Context, path string) error {
			dump := exec.CommandContext(ctx, "pg_dump", "--format=custom", "--no-password", "--table=restock_*",
				"--file="+path, "--dbname="+address.String())
			dump.Env = environment
			output, err := dump.CombinedOutput()
			switch {
			case errors.Is(err, exec.ErrNotFound):
				return errors.New("pg_dump is not installed; it comes with PostgreSQL's client programs")
			case err != nil:
				return fmt.Errorf("%w\n%s", err, bytes.TrimSpace(output))
			}
			return nil
		},
	}, nil
}
