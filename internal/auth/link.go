package auth

import (
	"crypto/hmac"
	"crypto/sha256"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// linkType in a token's header says that a server signed it, for a driver's link.
const linkType = "restock-link+jwt"

// WithLinks returns a verifier that also signs and accepts drivers' links. Their key is
// derived from the secret, so that no other token can pass for a link, nor a link for one.
func (v Verifier) WithLinks(secret []byte) *Verifier {
	derive := hmac.New(sha256.New, secret)
	derive.Write([]byte(linkType))
	v.linkKey = derive.Sum(nil)
	return &v
}

// SignsLinks reports whether the verifier has a key for links.
func (v *Verifier) SignsLinks() bool { return v.linkKey != nil }

// SignLink returns a driver's token for one route. It is short, to fit a small QR code.
func (v *Verifier) SignLink(fleet, route string, lifetime time.Duration) (token string, expiry time.Time, err error) {
	expiry = expiryAfter(lifetime)
	link := jwt.NewWithClaims(jwt.SigningMethodHS256, jwt.MapClaims{"fleet": fleet, "route": route, "exp": expiry.Unix()})
	link.Header["typ"] = linkType
	token, err = link.SignedString(v.linkKey)
	return token, expiry, err
}

func isLink(token *jwt.Token) bool { return token.Header["typ"] == linkType }

// linkGrant can only be a driver's, for one route. A route's links count as one caller.
func linkGrant(claims jwt.MapClaims) Grant {
	fleet, _ := claims["fleet"].(string)
	route, _ := claims["route"].(string)
	return Grant{Fleet: fleet, Role: Driver, Routes: []string{route}, Subject: "link to " + route}
}
