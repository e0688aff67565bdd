package cli

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync/atomic"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/textfile"
)

const maxTokenBytes = 64 << 10

// tokenFromFile follows a file that something else renews. While the file is missing
// or empty, as in the middle of a renewal, its last token stands in.
func tokenFromFile(path string) (client.TokenSource, error) {
	first, err := readToken(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return client.StaticToken(first), nil // a pipe can be read only once
	}
	var last atomic.Pointer[string]
	last.Store(&first)
	return func(context.Context) (string, error) {
		if token, err := readToken(path); err == nil {
			last.Store(&token)
		}
		return *last.Load(), nil
	}, nil
}

func readToken(path string) (string, error) {
	data, err := textfile.ReadFile(path, maxTokenBytes)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	if token := strings.TrimSpace(string(text)); err == nil && token != "" {
		return token, nil
	}
	return "", fmt.Errorf("%s: holds no token", path)
}
