package auth

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/golang-jwt/jwt/v5"
)

const (
	fetchTimeout = 4 * time.Second
	maxRedirects = 5
)

// No HMAC here: it would let a public key serve as a shared secret.
var publicKeyAlgorithms = []string{"RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"}

// Provider is an identity provider that publishes its keys as a JWKS.
type Provider struct {
	Issuer, Audience string
	// KeysURL is found from the issuer, by OpenID Connect discovery, if it is empty.
	KeysURL string
	Claims  Claims
	// Trusted reports whether keys may come from an address that the provider names.
	Trusted func(*url.URL) bool
}

// NewProviderVerifier fetches the provider's keys, and keeps them fresh until ctx
// ends. While the provider is away or sends no usable key, the last keys stay in use.
func NewProviderVerifier(ctx context.Context, provider Provider, log *slog.Logger) (_ *Verifier, err error) {
	keys := &keySet{life: ctx, url: provider.KeysURL, client: provider.newClient(), log: log}
	if keys.url == "" {
		if keys.url, err = provider.discover(ctx, keys.client); err != nil {
			return nil, fmt.Errorf("find the keys of the issuer %s: %w", provider.Issuer, err)
		}
	}
	if err := keys.fetch(); err != nil {
		return nil, fmt.Errorf("fetch the identity provider's keys: %w", err)
	}
	go keys.keepFresh()
	return &Verifier{claims: provider.Claims.orDefault(), algorithms: publicKeyAlgorithms, key: keys.find, check: provider.check}, nil
}

func (p Provider) newClient() *http.Client {
	return &http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true},
		Timeout:   fetchTimeout,
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			if len(earlier) > maxRedirects || !p.Trusted(next.URL) {
				return errors.New("it redirects too often, or to an address without TLS")
			}
			return nil
		},
	}
}

func (p Provider) discover(ctx context.Context, client *http.Client) (keysURL string, err error) {
	found, err := oidc.NewProvider(oidc.ClientContext(ctx, client), p.Issuer)
	if err != nil {
		return "", fmt.Errorf("%.300s", err.Error()) // it may quote a whole web page
	}
	var document struct {
		KeysURL string `json:"jwks_uri"`
	}
	if err := found.Claims(&document); err != nil {
		return "", err
	}
	if address, err := url.Parse(document.KeysURL); err != nil || !p.Trusted(address) {
		return "", fmt.Errorf("its jwks_uri, %.200q, is not an https:// URL", document.KeysURL)
	}
	return document.KeysURL, nil
}

// check takes client_id for the audience of a token that has none, as Cognito's access tokens do not.
func (p Provider) check(claims jwt.MapClaims) error {
	issuer, _ := claims.GetIssuer()
	audience, err := claims.GetAudience()
	if client, named := claims["client_id"].(string); named && claims["aud"] == nil {
		audience = []string{client}
	}
	switch {
	case issuer == "" || len(audience) == 0:
		return jwt.ErrTokenRequiredClaimMissing
	case issuer != p.Issuer:
		return jwt.ErrTokenInvalidIssuer
	case err != nil || !slices.Contains(audience, p.Audience):
		return jwt.ErrTokenInvalidAudience
	}
	return nil
}
