package client

import (
	"context"
	"errors"
	"net"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restockd/restock/internal/fault"
)

// ErrPlaintextToken is [New]'s refusal to expose a token; see Options.AllowPlaintext.
var ErrPlaintextToken = errors.New("the token would cross the network without TLS")

// TokenSource returns a bearer token that is valid now. It is called for each call
// and each new stream, perhaps concurrently, so it should keep its token until that
// is about to expire. When it fails or hangs, as one that needs the network does in
// a dead zone, that counts as an outage.
type TokenSource func(ctx context.Context) (string, error)

// StaticToken returns a source of one token that is never renewed.
func StaticToken(token string) TokenSource {
	return func(context.Context) (string, error) { return token, nil }
}

var noToken = fault.Kind{Code: codes.Unavailable, Reason: "TOKEN_UNAVAILABLE"}

// bearer is a TokenSource as gRPC wants it.
type bearer struct{ source TokenSource }

// RequireTransportSecurity leaves that question to New, which knows the target.
func (bearer) RequireTransportSecurity() bool { return false }

func (b bearer) GetRequestMetadata(ctx context.Context, _ ...string) (map[string]string, error) {
	// A source that ignores its context, as oauth2's do, must not hold up an answer.
	var token string
	done := make(chan error, 1)
	go func() {
		var err error
		token, err = b.source(ctx)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, status.FromContextError(ctx.Err()).Err()
	case err := <-done:
		if err != nil {
			return nil, noToken.Errorf("get a token: %v", err)
		}
	}
	token = strings.TrimSpace(token)
	if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, fault.TokenInvalid.Errorf("the token holds a space or a character that no token has")
	}
	return map[string]string{"authorization": "Bearer " + token}, nil
}

// isLocal reports whether a target is on this machine.
func isLocal(target string) bool {
	if strings.HasPrefix(target, "unix:") {
		return true
	}
	host, _, err := net.SplitHostPort(target[strings.LastIndex(target, "/")+1:])
	return err == nil && (host == "" || host == "localhost" || net.ParseIP(host).IsLoopback())
}
