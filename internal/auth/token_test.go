package auth

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/go-cmp/cmp"

	"github.com/restockd/restock/internal/fault"
)

var secret = []byte("9f2c61d07b8e45a3c1d9e07f6b5a4382")

// claimsWith returns sound claims with some changed; nil removes one.
func claimsWith(changes jwt.MapClaims) jwt.MapClaims {
	all := jwt.MapClaims{"fleet": "north", "role": "driver", "exp": time.Now().Add(time.Hour).Unix(), "iss": "provider", "aud": "restock"}
	maps.Copy(all, changes)
	maps.DeleteFunc(all, func(_ string, value any) bool { return value == nil })
	return all
}

func signed(t *testing.T, method jwt.SigningMethod, key any, keyID string, changes jwt.MapClaims) string {
	t.Helper()
	token := jwt.NewWithClaims(method, claimsWith(changes))
	token.Header["kid"] = keyID
	text, err := token.SignedString(key)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestGrantSurvivesItsToken(t *testing.T) {
	for _, routes := range [][]string{nil, {}, {"monday"}} {
		want := Grant{Fleet: "north", Role: Planner, Routes: routes, Subject: "backend"}
		token, err := Sign(secret, want, time.Hour)
		if err != nil {
			t.Fatal(err)
		}
		got, err := NewSecretVerifier(secret, Claims{}).Verify(token)
		if left := time.Until(got.Expiry); err != nil || left < 59*time.Minute || left > time.Hour+time.Second {
			t.Fatalf("expires in %v, error %v", left, err)
		}
		want.Expiry = got.Expiry
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
		if got.Covers("monday") != (routes == nil || len(routes) == 1) || got.Covers("tuesday") != (routes == nil) {
			t.Errorf("routes %#v cover the wrong ids", routes)
		}
	}
}

func TestRefusedTokens(t *testing.T) {
	with := func(changes jwt.MapClaims) string { return signed(t, jwt.SigningMethodHS256, secret, "", changes) }
	for name, c := range map[string]struct {
		token string
		want  fault.Kind
	}{
		"not a JWT":        {"private.words.here", fault.TokenInvalid},
		"another secret":   {signed(t, jwt.SigningMethodHS256, []byte("another"), "", nil), fault.TokenInvalid},
		"unsigned":         {signed(t, jwt.SigningMethodNone, jwt.UnsafeAllowNoneSignatureType, "", nil), fault.TokenInvalid},
		"no expiry":        {with(jwt.MapClaims{"exp": nil}), fault.TokenInvalid},
		"just expired":     {with(jwt.MapClaims{"exp": time.Now().Unix() - 1}), fault.TokenExpired},
		"long expired":     {with(jwt.MapClaims{"exp": 1}), fault.TokenExpired},
		"not yet valid":    {with(jwt.MapClaims{"nbf": time.Now().Unix() + 600}), fault.TokenInvalid},
		"no fleet":         {with(jwt.MapClaims{"fleet": nil}), fault.TokenInvalid},
		"NUL in the fleet": {with(jwt.MapClaims{"fleet": "a\x00b"}), fault.TokenInvalid},
		"routes as a flag": {with(jwt.MapClaims{"routes": true}), fault.TokenInvalid},
		"no role":          {with(jwt.MapClaims{"role": nil}), fault.RoleDenied},
		"unknown role":     {with(jwt.MapClaims{"role": "admin"}), fault.RoleDenied},
	} {
		_, err := NewSecretVerifier(secret, Claims{}).Verify(c.token)
		if !c.want.Is(err) || strings.Contains(err.Error(), c.token[:7]) {
			t.Errorf("%s: got %v, want %v without the token", name, err, c.want)
		}
	}
}

func TestReadSecret(t *testing.T) {
	for contents, problem := range map[string]string{
		string(secret) + "\r\n":                "",
		"":                                     "it has 0 bytes",
		string(secret[:31]) + "\n":             "it has 31 bytes",
		strings.Repeat("ab", 32):               "repeats",
		strings.Repeat(string(secret), 1000):   "too large",
		"abcdefghij" + strings.Repeat(" ", 40): "it has 10 bytes",
	} {
		path := filepath.Join(t.TempDir(), "secret")
		if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
			t.Fatal(err)
		}
		got, err := ReadSecret(path)
		if problem == "" && string(got) != string(secret) || problem != "" && (err == nil || !strings.Contains(err.Error(), problem)) {
			t.Errorf("%.40q: got %q, %v; want problem %q", contents, got, err, problem)
		}
	}
}
