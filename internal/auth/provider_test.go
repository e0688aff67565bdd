package auth

import (
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"github.com/restockd/restock/internal/fault"
)

// mockProvider publishes one key at a time.
type mockProvider struct {
	*httptest.Server
	keySet  atomic.Value
	fetches atomic.Int32
}

func newMockProvider(t *testing.T) *mockProvider {
	p := new(mockProvider)
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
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
	return NewProviderVerifier(t.Context(), Provider{KeysURL: p.URL, Issuer: "provider", Audience: "restock"}, slog.New(slog.DiscardHandler))
}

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
