package auth

import (
	"errors"
	"fmt"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/restockd/restock/internal/fault"
)

// clockSkew forgives an issuer whose clock is ahead of ours. Expiry gets no such grace.
const clockSkew = time.Minute

type claims struct {
	jwt.RegisteredClaims
	Fleet  string   `json:"fleet"`
	Role   Role     `json:"role"`
	Routes []string `json:"routes,omitzero"`
}

// Sign returns a token for the grant that expires after ttl, rounded up to a second.
func Sign(secret []byte, grant Grant, ttl time.Duration) (string, error) {
	now := time.Now()
	return jwt.NewWithClaims(jwt.SigningMethodHS256, claims{
		RegisteredClaims: jwt.RegisteredClaims{
			Subject:   grant.Subject,
			IssuedAt:  jwt.NewNumericDate(now),
			ExpiresAt: jwt.NewNumericDate(now.Add(ttl).Add(time.Second - 1)),
		},
		Fleet: grant.Fleet, Role: grant.Role, Routes: grant.Routes,
	}).SignedString(secret)
}

// Verifier turns tokens into grants.
type Verifier struct {
	parser *jwt.Parser
	key    jwt.Keyfunc
}

// NewSecretVerifier accepts tokens signed with a shared secret.
func NewSecretVerifier(secret []byte) *Verifier {
	key := func(*jwt.Token) (any, error) { return secret, nil }
	return newVerifier(key, jwt.WithValidMethods([]string{"HS256", "HS384", "HS512"}))
}

func newVerifier(key jwt.Keyfunc, options ...jwt.ParserOption) *Verifier {
	options = append(options, jwt.WithExpirationRequired(), jwt.WithLeeway(clockSkew))
	return &Verifier{parser: jwt.NewParser(options...), key: key}
}

// Verify returns what a token grants. Its errors never quote the token.
func (v *Verifier) Verify(token string) (Grant, error) {
	var c claims
	if _, err := v.parser.ParseWithClaims(token, &c, v.key); err != nil {
		return Grant{}, refusal(err)
	}
	if !time.Now().Before(c.ExpiresAt.Time) {
		return Grant{}, ErrExpired
	}
	if err := CheckFleet(c.Fleet); err != nil {
		return Grant{}, fault.TokenInvalid.Errorf("the token's fleet claim is not valid: %v", err)
	}
	if c.Role != Driver && c.Role != Planner {
		return Grant{}, fault.RoleDenied.Errorf("the token's role must be %q or %q", Driver, Planner)
	}
	return Grant{Fleet: c.Fleet, Role: c.Role, Routes: c.Routes, Subject: c.Subject, Expiry: c.ExpiresAt.Time}, nil
}

// ErrExpired refuses an expired token, and ends a stream that outlives its own.
var ErrExpired = fault.TokenExpired.Errorf("the token has expired")

var causes = []struct {
	err  error
	text string
}{
	{jwt.ErrTokenMalformed, "it is not a well-formed JWT"},
	{jwt.ErrTokenUnverifiable, "its key or algorithm is unknown"},
	{jwt.ErrTokenSignatureInvalid, "its signature or algorithm is wrong"},
	{jwt.ErrTokenRequiredClaimMissing, "it lacks an expiry, or the issuer or audience that this server asks for"},
	{jwt.ErrTokenInvalidIssuer, "it is from another issuer"},
	{jwt.ErrTokenInvalidAudience, "it is for another audience"},
	{jwt.ErrTokenNotValidYet, "its time has not begun"},
}

// refusal puts the library's error in our own words, since it may quote the token.
func refusal(err error) error {
	if errors.Is(err, jwt.ErrTokenExpired) {
		return ErrExpired
	}
	message := "the token is not valid"
	for _, cause := range causes {
		if errors.Is(err, cause.err) {
			message = fmt.Sprintf("%s: %s", message, cause.text)
			break
		}
	}
	return fault.TokenInvalid.Errorf("%s", message)
}
