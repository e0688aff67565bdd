package auth

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
	"golang.org/x/time/rate"
)

const (
	keyRefresh        = 10 * time.Minute
	unknownKeyRefresh = 5 * time.Second
	keyFetchTimeout   = 4 * time.Second
)

// No HMAC here: it would let a public key serve as a shared secret.
var publicKeyAlgorithms = []string{"RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"}

// Provider is an identity provider that publishes its keys as a JWKS.
type Provider struct {
	KeysURL, Issuer, Audience string
}

// NewProviderVerifier fetches the provider's keys, and keeps them fresh until ctx
// ends. While the provider is away, the last keys stay in use.
func NewProviderVerifier(ctx context.Context, provider Provider, log *slog.Logger) (*Verifier, error) {
	client := &http.Client{Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true}}
	keys, err := keyfunc.NewDefaultOverrideCtx(ctx, []string{provider.KeysURL}, keyfunc.Override{
		Client:                    client,
		HTTPTimeout:               keyFetchTimeout,
		NoErrorReturnFirstHTTPReq: new(false),
		RefreshInterval:           keyRefresh,
		RefreshUnknownKID:         rate.NewLimiter(rate.Inf, 1), // keySet paces these
		RateLimitWaitMax:          keyFetchTimeout,
		RefreshErrorHandlerFunc: func(string) func(context.Context, error) {
			return func(_ context.Context, err error) {
				log.Warn("cannot refresh the identity provider's keys", "error", err)
			}
		},
	})
	if err != nil {
		return nil, fmt.Errorf("fetch the identity provider's keys: %w", err)
	}
	return newVerifier((&keySet{keys: keys}).find, jwt.WithValidMethods(publicKeyAlgorithms),
		jwt.WithIssuer(provider.Issuer), jwt.WithAudience(provider.Audience)), nil
}

// keySet fetches the keys again when a token names an unknown one. Tokens that come
// meanwhile wait for that fetch: the library alone would refuse all but the first.
type keySet struct {
	keys keyfunc.Keyfunc

	fetching sync.Mutex
	fetched  time.Time
}

func (s *keySet) find(token *jwt.Token) (any, error) {
	if s.needsFetch(token) {
		s.fetching.Lock()
		defer s.fetching.Unlock()
		if s.needsFetch(token) {
			if time.Since(s.fetched) < unknownKeyRefresh {
				return nil, errors.New("unknown key")
			}
			defer func() { s.fetched = time.Now() }()
		}
	}
	return s.keys.Keyfunc(token)
}

func (s *keySet) needsFetch(token *jwt.Token) bool {
	id, named := token.Header[jwkset.HeaderKID].(string)
	known, err := s.keys.Storage().KeyReadAll(context.Background())
	return named && err == nil && !slices.ContainsFunc(known, func(key jwkset.JWK) bool { return key.Marshal().KID == id })
}
