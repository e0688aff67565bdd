package auth

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/restockd/restock/internal/fault"
)

// clockSkew forgives an issuer whose clock is ahead of ours. Expiry gets no such grace.
const clockSkew = time.Minute

// Sign returns a token for the grant that expires after ttl, rounded up to a second.
func Sign(secret []byte, grant Grant, ttl time.Duration) (string, error) {
	return DefaultClaims.Sign(secret, grant, ttl)
}

// Sign is the package's [Sign] for a server that reads these claims.
func (c Claims) Sign(secret []byte, grant Grant, ttl time.Duration) (string, error) {
	claims := jwt.MapClaims{c.Fleet: grant.Fleet, c.Role: grant.Role, "iat": time.Now().Unix(), "exp": expiryAfter(ttl).Unix()}
	if grant.Routes != nil {
		claims[c.Routes] = grant.Routes
	}
	if grant.Subject != "" {
		claims["sub"] = grant.Subject
	}
	return jwt.NewWithClaims(jwt.SigningMethodHS256, claims).SignedString(secret)
}

func expiryAfter(ttl time.Duration) time.Time {
	return time.Now().Add(ttl).Add(time.Second - 1).Truncate(time.Second)
}

// Verifier turns tokens into grants.
type Verifier struct {
	claims     Claims
	algorithms []string
	key        jwt.Keyfunc
	// check, if set, looks at the claims of a token that is not a link.
	check   func(jwt.MapClaims) error
	linkKey []byte
}

// Numbers stay as written, since a fleet's may be too long for a float.
var parser = jwt.NewParser(jwt.WithExpirationRequired(), jwt.WithLeeway(clockSkew), jwt.WithJSONNumber())

// NewSecretVerifier accepts tokens signed with a shared secret, and links.
func NewSecretVerifier(secret []byte, claims Claims) *Verifier {
	return Verifier{
		claims: claims.orDefault(), algorithms: []string{"HS256", "HS384", "HS512"},
		key: func(*jwt.Token) (any, error) { return secret, nil },
	}.WithLinks(secret)
}

// Verify returns what a token grants. Its errors never quote the token.
func (v *Verifier) Verify(text string) (Grant, error) {
	claims := jwt.MapClaims{}
	token, err := parser.ParseWithClaims(text, claims, v.keyOf)
	if err == nil && v.check != nil && !isLink(token) {
		err = v.check(claims)
	}
	if err != nil {
		return Grant{}, refusal(err)
	}
	expiry, _ := claims.GetExpirationTime() // the parser has required it
	if !time.Now().Before(expiry.Time) {
		return Grant{}, ErrExpired
	}
	var grant Grant
	if isLink(token) {
		grant = linkGrant(claims)
	} else if grant, err = v.claims.grant(claims); err != nil {
		return Grant{}, err
	}
	if err := CheckFleet(grant.Fleet); err != nil {
		return Grant{}, fault.TokenInvalid.Errorf("the token's fleet is not valid: %v", err)
	}
	grant.Expiry = expiry.Time
	return grant, nil
}

// keyOf ties each kind of key to its own algorithms.
func (v *Verifier) keyOf(token *jwt.Token) (any, error) {
	switch {
	case isLink(token) && v.SignsLinks() && token.Method == jwt.SigningMethodHS256:
		return v.linkKey, nil
	case isLink(token) || !slices.Contains(v.algorithms, token.Method.Alg()):
		return nil, jwt.ErrTokenSignatureInvalid
	}
	return v.key(token)
}

// ErrExpired refuses an expired token, and ends a stream that outlives its own.
var ErrExpired = fault.TokenExpired.Errorf("the token has expired")

var causes = []struct {
	err  error
	text string
}{
	{jwt.ErrTokenMalformed, "it is not a well-formed JWT"},
	{jwt.ErrTokenSignatureInvalid, "its signature or algorithm is wrong"},
	{jwt.ErrTokenUnverifiable, "its key or algorithm is unknown"},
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
