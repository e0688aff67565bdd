package server

import (
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func (f *fixture) link(route string, lifetime time.Duration) (*restockv1.CreateDriverTokenResponse, error) {
	request := &restockv1.CreateDriverTokenRequest{RouteId: route, Lifetime: durationpb.New(lifetime)}
	return restockv1.NewSessionServiceClient(f.conn).CreateDriverToken(f.ctx, request)
}

func (f *fixture) session() *restockv1.GetSessionResponse {
	return must(restockv1.NewSessionServiceClient(f.conn).GetSession(f.ctx, nil))
}

// withIssuer starts an identity provider, and returns a planner's token from it.
func withIssuer(t *testing.T) (_ func(*setup), planner string) {
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	provider := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, `{"issuer": "http://%[1]s", "jwks_uri": "http://%[1]s/keys", "keys": [{"kty": "OKP", "crv": "Ed25519", "x": %[2]q}]}`,
			r.Host, base64.RawURLEncoding.EncodeToString(public))
	}))
	t.Cleanup(provider.Close)
	claims := jwt.MapClaims{"iss": provider.URL, "aud": "restock", "tid": "north", "roles": []string{"planner"}, "exp": time.Now().Unix() + 600}
	return func(s *setup) {
		s.AuthIssuer, s.AuthAudience, s.AuthFleetClaim, s.AuthRoleClaim = provider.URL, "restock", "tid", "roles"
	}, must(jwt.NewWithClaims(jwt.SigningMethodEdDSA, claims).SignedString(private))
}

func TestALinkGrantsOneRouteOnEveryReplica(t *testing.T) {
	t.Parallel()
	issuer, fromIssuer := withIssuer(t)
	linkSecret := func(s *setup) { s.AuthLinkSecretFile = writeFile(t, t.TempDir(), "secret", secret) }
	for planner, settings := range map[string][]func(*setup){
		tokenFor("north", auth.Planner): {withTokens(t)},
		fromIssuer:                      {issuer, linkSecret},
	} {
		f := start(t, settings...).as(planner)
		must(f.put(smallRoute("mine", 5)))
		must(f.put(smallRoute("theirs", 5)))
		link := must(f.link("mine", 24*time.Hour))
		want(t, "hours left", time.Until(link.ExpireTime.AsTime()).Round(time.Hour).Hours(), 24)

		driver := start(t, append(settings, func(s *setup) { s.Store = f.config.Store })...).as(link.Token)
		must(driver.decide(startOfDay("mine")))
		session := driver.session()
		want(t, "the session", session.Fleet == "north" && session.Role == "driver" && !session.AllRoutes && slices.Equal(session.Routes, []string{"mine"}), true)
		wantKind(t, errorOf(driver.decide(startOfDay("theirs"))), fault.RouteDenied)
		wantKind(t, errorOf(driver.put(smallRoute("mine", 6))), fault.RoleDenied)
		wantKind(t, errorOf(driver.link("mine", time.Hour)), fault.RoleDenied)
		want(t, "the token is in a log", strings.Contains(f.logs.String()+driver.logs.String(), link.Token[len(link.Token)-10:]), false)

		wantField(t, errorOf(f.link("mine", 32*24*time.Hour)), fault.InvalidRequest, "lifetime")
		wantField(t, errorOf(f.link("mine", -time.Hour)), fault.InvalidRequest, "lifetime")
		brief := must(f.link("mine", time.Nanosecond))
		time.Sleep(time.Until(brief.ExpireTime.AsTime()))
		wantKind(t, errorOf(f.as(brief.Token).decide(startOfDay("mine"))), fault.TokenExpired)
	}

	f := start(t, issuer, linkSecret)
	wantKind(t, errorOf(f.as(tokenFor("north", auth.Planner)).put(smallRoute("a", 5))), fault.TokenInvalid)
}

func TestLinksWithoutASecret(t *testing.T) {
	t.Parallel()
	open := start(t)
	must(open.put(smallRoute("a", 5)))
	want(t, "the token of an open server", must(open.link("a", time.Hour)).Token, "")
	want(t, "it asks for tokens", open.session().Tokens, false)

	issuer, planner := withIssuer(t)
	f := start(t, issuer).as(planner)
	must(f.put(smallRoute("a", 5)))
	want(t, "it makes links", f.session().DriverTokens, false)
	_, err := f.link("a", time.Hour)
	wantKind(t, err, fault.LinksOff)
	wantText(t, err.Error(), "--auth-link-secret-file")
}
