package auth

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"
)

const (
	keyRefresh        = 10 * time.Minute
	unknownKeyRefresh = 5 * time.Second
	maxKeySetBytes    = 1 << 20
)

// keySet is the last good set of a provider's keys.
type keySet struct {
	life   context.Context
	url    string
	client *http.Client
	log    *slog.Logger
	keys   atomic.Pointer[[]jose.JSONWebKey]

	fetching sync.Mutex
	sought   time.Time // when an unknown key was last looked for
}

// find fetches the keys again when a token names an unknown one. Tokens that come
// meanwhile wait for that fetch.
func (s *keySet) find(token *jwt.Token) (any, error) {
	found := s.matching(token)
	if len(found) == 0 {
		s.fetching.Lock()
		defer s.fetching.Unlock()
		if len(s.matching(token)) == 0 && time.Since(s.sought) >= unknownKeyRefresh {
			s.refresh()
			s.sought = time.Now()
		}
		if found = s.matching(token); len(found) == 0 {
			return nil, errors.New("unknown key")
		}
	}
	return jwt.VerificationKeySet{Keys: found}, nil
}

func (s *keySet) matching(token *jwt.Token) (found []jwt.VerificationKey) {
	id, named := token.Header["kid"].(string)
	for _, key := range *s.keys.Load() {
		if (!named || key.KeyID == id) && (key.Algorithm == "" || key.Algorithm == token.Method.Alg()) {
			found = append(found, key.Key)
		}
	}
	return found
}

func (s *keySet) keepFresh() {
	for tick := time.Tick(keyRefresh); ; {
		select {
		case <-s.life.Done():
			return
		case <-tick:
			s.fetching.Lock()
			s.refresh()
			s.fetching.Unlock()
		}
	}
}

func (s *keySet) refresh() {
	if err := s.fetch(); err != nil && s.life.Err() == nil {
		s.log.Warn("cannot refresh the identity provider's keys; the last ones stay in use", "error", err)
	}
}

func (s *keySet) fetch() error {
	request, err := http.NewRequestWithContext(s.life, http.MethodGet, s.url, nil)
	if err != nil {
		return err
	}
	response, err := s.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s answers %s", request.URL.Redacted(), response.Status)
	}
	var set struct{ Keys []json.RawMessage }
	if json.NewDecoder(io.LimitReader(response.Body, maxKeySetBytes)).Decode(&set) != nil {
		return fmt.Errorf("%s does not answer with a JSON key set", request.URL.Redacted())
	}
	var keys []jose.JSONWebKey
	for _, encoded := range set.Keys {
		if key, usable := s.read(encoded); usable {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 {
		return fmt.Errorf("%s has no key that can check a token", request.URL.Redacted())
	}
	s.keys.Store(&keys)
	return nil
}

// read returns a key that can check signatures. A certificate or thumbprint plays no part
// in that, so a malformed one does not cost the key.
func (s *keySet) read(encoded []byte) (key jose.JSONWebKey, usable bool) {
	var fields map[string]any
	if _ = json.Unmarshal(encoded, &fields); fields["use"] == "enc" { // what is no object fails below
		return key, false
	}
	flaw := key.UnmarshalJSON(encoded)
	if flaw != nil {
		maps.DeleteFunc(fields, func(name string, _ any) bool { return strings.HasPrefix(name, "x5") })
		if bare, err := json.Marshal(fields); err != nil || key.UnmarshalJSON(bare) != nil {
			s.log.Warn("skipped a key of the identity provider", "kid", fields["kid"], "error", flaw)
			return key, false
		}
		s.log.Warn("skipped the certificate fields of a key of the identity provider", "kid", key.KeyID, "error", flaw)
	}
	if key = key.Public(); !key.Valid() {
		s.log.Warn("skipped a key of the identity provider", "kid", fields["kid"], "error", "it is not a public key")
		return key, false
	}
	return key, true
}
