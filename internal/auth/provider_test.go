package auth

import (
	"crypto/ed25519"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/go-cmp/cmp"

	"github.com/restockd/restock/internal/fault"
)

// mockProvider publishes one key at a time.
type mockProvider struct {
	*httptest.Server
	keySet  atomic.Value
	fetches atomic.Int32
	issuer  string
	log     strings.Builder
}

func newMockProvider(t *testing.T) *mockProvider {
	p := new(mockProvider)
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if p.URL+r.URL.Path == strings.TrimSuffix(p.issuer, "/")+"/.well-known/openid-configuration" {
			fmt.Fprintf(w, `{"issuer": %q, "jwks_uri": "%s/keys"}`, p.issuer, p.URL)
			return
		}
		p.fetches.Add(1)
		fmt.Fprint(w, p.keySet.Load())
	}))
	t.Cleanup(p.Close)
	return p
}

func (p *mockProvider) rotate(t *testing.T, keyID string) ed25519.PrivateKey {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		t.Fatal(err)
	}
	p.keySet.Store(fmt.Sprintf(`{"keys":[{"kty":"OKP","crv":"Ed25519","kid":%q,"x":%q}]}`, keyID, base64.RawURLEncoding.EncodeToString(public)))
	return private
}

func (p *mockProvider) verifier(t *testing.T) (*Verifier, error) {
	return NewProviderVerifier(t.Context(), Provider{KeysURL: p.URL, Issuer: "provider", Audience: "restock"}, p.logger())
}

func (p *mockProvider) logger() *slog.Logger { return slog.New(slog.NewTextHandler(&p.log, nil)) }

func (p *mockProvider) isOwn(address *url.URL) bool { return "http://"+address.Host == p.URL }

func TestProvider(t *testing.T) {
	provider := newMockProvider(t)
	first := provider.rotate(t, "first")
	verifier, err := provider.verifier(t)
	if err != nil {
		t.Fatal(err)
	}
	expect := func(what string, valid bool, token string) {
		t.Helper()
		grant, err := verifier.Verify(token)
		if valid && grant.Fleet != "north" || !valid && !fault.TokenInvalid.Is(err) {
			t.Errorf("%s: got %+v, %v", what, grant, err)
		}
	}
	eddsa := jwt.SigningMethodEdDSA
	expect("sound", true, signed(t, eddsa, first, "first", nil))
	expect("another issuer", false, signed(t, eddsa, first, "first", jwt.MapClaims{"iss": "other"}))
	expect("another audience", false, signed(t, eddsa, first, "first", jwt.MapClaims{"aud": "other"}))
	expect("no audience", false, signed(t, eddsa, first, "first", jwt.MapClaims{"aud": nil}))
	expect("no expiry", false, signed(t, eddsa, first, "first", jwt.MapClaims{"exp": nil}))
	expect("HMAC", false, signed(t, jwt.SigningMethodHS256, []byte(first.Public().(ed25519.PublicKey)), "first", nil))

	second := provider.rotate(t, "second")
	var fleet sync.WaitGroup
	for range 20 {
		fleet.Go(func() { expect("a new key", true, signed(t, eddsa, second, "second", nil)) })
	}
	fleet.Wait()
	expect("a withdrawn key", false, signed(t, eddsa, first, "first", nil))
	if fetches := provider.fetches.Load(); fetches != 2 {
		t.Errorf("the keys were fetched %d times, want 2: unknown keys must not flood the provider", fetches)
	}

	provider.Close()
	expect("the provider away", true, signed(t, eddsa, second, "second", nil))
	if _, err := provider.verifier(t); err == nil {
		t.Error("started without any keys")
	}
}

func TestTokensOfRealProviders(t *testing.T) {
	for name, c := range map[string]struct {
		issuerPath string
		claims     Claims
		token      string
		want       Grant
	}{
		"Entra": {"/72f988bf/v2.0", Claims{Fleet: "tid", Role: "roles"},
			`{"aud": "restock", "tid": "72f988bf", "roles": ["Reader", "planner", "driver"], "sub": "s", "ver": "2.0"}`,
			Grant{Fleet: "72f988bf", Role: Planner, Subject: "s"}},
		"Keycloak, realm roles": {"/realms/fleet", Claims{Role: "realm_access.roles"},
			`{"aud": ["restock", "account"], "fleet": ["north"], "routes": ["a", 7], "realm_access": {"roles": ["offline_access", "driver"]}}`,
			Grant{Fleet: "north", Role: Driver, Routes: []string{"a", "7"}}},
		"Keycloak, a client with a dot": {"/realms/fleet", Claims{Role: "resource_access.app.example.roles"},
			`{"aud": "restock", "fleet": "north", "resource_access": {"app": {"roles": ["planner"]}, "app.example": {"roles": ["driver"]}}}`,
			Grant{Fleet: "north", Role: Driver}},
		"Auth0": {"/", Claims{"https://fleet.example/fleet", "https://fleet.example/roles", "https://fleet.example/app.routes"},
			`{"aud": ["restock", "userinfo"], "https://fleet.example/fleet": 9007199254740993, "https://fleet.example/roles": ["driver"],
			  "https://fleet.example/app": {"routes": []}, "role": "planner"}`,
			Grant{Fleet: "9007199254740993", Role: Driver, Routes: []string{}}},
		"Cognito": {"/eu-west-1_abc", Claims{"custom:fleet", "cognito:groups", "custom:route"},
			`{"client_id": "restock", "token_use": "access", "custom:fleet": "north", "cognito:groups": ["driver"], "custom:route": "a"}`,
			Grant{Fleet: "north", Role: Driver, Routes: []string{"a"}}},
		"an exact name beats a path": {"", Claims{Role: "a.b"},
			`{"aud": "restock", "fleet": "north", "a.b": "driver", "a": {"b": "planner"}}`, Grant{Fleet: "north", Role: Driver}},
		"Cognito, another client": {"", Claims{}, `{"client_id": "other", "fleet": "north", "role": "driver"}`, Grant{}},
		"client_id beside aud":    {"", Claims{}, `{"client_id": "restock", "aud": "other", "fleet": "north", "role": "driver"}`, Grant{}},
		"two fleets":              {"", Claims{}, `{"aud": "restock", "fleet": ["north", "south"], "role": "driver"}`, Grant{}},
		"only unknown roles":      {"", Claims{}, `{"aud": "restock", "fleet": "north", "role": ["admin", {}]}`, Grant{}},
		"unreadable routes":       {"", Claims{}, `{"aud": "restock", "fleet": "north", "role": "driver", "routes": {"a": true}}`, Grant{}},
	} {
		t.Run(name, func(t *testing.T) {
			provider := newMockProvider(t)
			key, issuer := provider.rotate(t, "key"), provider.URL+c.issuerPath
			provider.issuer = issuer
			verifier, err := NewProviderVerifier(t.Context(), Provider{Issuer: issuer, Audience: "restock", Claims: c.claims, Trusted: provider.isOwn}, provider.logger())
			if err != nil {
				t.Fatal(err)
			}
			claims := jwt.MapClaims{"iss": issuer, "aud": nil, "fleet": nil, "role": nil}
			decoder := json.NewDecoder(strings.NewReader(c.token))
			decoder.UseNumber()
			if err := decoder.Decode(&claims); err != nil {
				t.Fatal(err)
			}
			got, err := verifier.Verify(signed(t, jwt.SigningMethodEdDSA, key, "key", claims))
			got.Expiry = time.Time{}
			if diff := cmp.Diff(c.want, got); diff != "" || (err == nil) != (c.want.Fleet != "") {
				t.Errorf("error %v, and %s", err, diff)
			}
		})
	}
}

func TestDiscoveryTrustsNoOtherIssuerOrAddress(t *testing.T) {
	provider := newMockProvider(t)
	provider.rotate(t, "key")
	provider.issuer = provider.URL + "/"
	for want, settings := range map[string]Provider{
		"did not match":          {Issuer: provider.URL, Trusted: provider.isOwn},
		"is not an https:// URL": {Issuer: provider.issuer, Trusted: func(*url.URL) bool { return false }},
	} {
		if _, err := NewProviderVerifier(t.Context(), settings, provider.logger()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBadKeysCostNoGoodOne(t *testing.T) {
	provider := newMockProvider(t)
	key := provider.rotate(t, "good")
	provider.keySet.Store(strings.Replace(provider.keySet.Load().(string), `[{`, `[
		{"kty": "RSA", "kid": "broken", "n": "!", "e": "AQAB", "x5t": "!"}, {"kty": "PQ", "kid": "novel"}, 5,
		{"kty": "oct", "kid": "shared", "k": "c2VjcmV0"}, {"kty": "RSA", "kid": "wrapping", "use": "enc"},
		{"x5t": "not base64!", `, 1))
	verifier, err := provider.verifier(t)
	if err != nil {
		t.Fatal(err)
	}
	for kid, warned := range map[string]bool{"broken": true, "novel": true, "shared": true, "good": true, "wrapping": false} {
		if strings.Contains(provider.log.String(), "kid="+kid) != warned {
			t.Errorf("a warning of the key %s: want %v in\n%s", kid, warned, &provider.log)
		}
	}
	if _, err := verifier.Verify(signed(t, jwt.SigningMethodEdDSA, key, "good", nil)); err != nil {
		t.Error(err)
	}
}

func TestABadReplyKeepsTheLastGoodKeys(t *testing.T) {
	for _, reply := range []string{`{}`, `{"keys": []}`, `{"keys": null}`, `{"keys": [{"kty": "RSA"}]}`, `{"keys": 1}`, `<html>`, ``} {
		provider := newMockProvider(t)
		key := provider.rotate(t, "good")
		verifier, err := provider.verifier(t)
		if err != nil {
			t.Fatal(err)
		}
		provider.keySet.Store(reply)
		_, unknown := verifier.Verify(signed(t, jwt.SigningMethodEdDSA, key, "unknown", nil))
		_, err = verifier.Verify(signed(t, jwt.SigningMethodEdDSA, key, "good", nil))
		if unknown == nil || err != nil || provider.fetches.Load() != 2 || !strings.Contains(provider.log.String(), "stay in use") {
			t.Errorf("after %q: %v, with the log %s", reply, err, &provider.log)
		}
		if _, err := provider.verifier(t); err == nil {
			t.Errorf("started on %q", reply)
		}
	}
}
