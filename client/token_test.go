package client_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/auth"
)

// shortTokens returns a source of tokens that expire in a second, and their count.
func (f *fleet) shortTokens() (client.TokenSource, *atomic.Int32) {
	issued := new(atomic.Int32)
	return func(context.Context) (string, error) {
		issued.Add(1)
		return f.token(auth.Planner, time.Second), nil
	}, issued
}

func TestADayOutlivesItsTokens(t *testing.T) {
	f := newFleet(t)
	source, issued := f.shortTokens()
	day := f.openDay(client.Options{Token: source})
	must(day.Start(t.Context()))
	before := issued.Load()
	eventually(t, "the stream is reopened", func() bool {
		if answer := must(day.Start(t.Context())); answer.Offline {
			t.Fatalf("offline because of %v", answer.Outage)
		}
		return issued.Load() > before
	})
}

func TestARefusalIsNotAnOutage(t *testing.T) {
	f := newFleet(t)
	var token atomic.Value
	token.Store(f.token(auth.Driver, time.Hour))
	options := client.Options{PolicyDir: t.TempDir(), Token: func(context.Context) (string, error) { return token.Load().(string), nil }}
	day := f.openDay(options)

	for reason, bad := range map[string]string{
		"TOKEN_INVALID": "not.a.token",
		"ROUTE_DENIED":  must(auth.Sign(f.secret, auth.Grant{Fleet: "north", Role: auth.Driver, Routes: []string{"other"}}, time.Hour)),
	} {
		f.link.set(cut)
		must(day.Start(t.Context()))
		token.Store(bad)
		f.link.set(up)
		eventually(t, reason+" reaches the caller", func() bool {
			_, err := day.Start(t.Context())
			return client.Reason(err) == reason
		})
		if _, err := f.app(options).OpenDay(t.Context(), "paper", 0); client.Reason(err) != reason {
			t.Errorf("opening with a copy on disk: got %v, want %s", err, reason)
		}

		token.Store(f.token(auth.Driver, time.Hour))
		if answer, err := day.Start(t.Context()); err != nil || answer.Offline {
			t.Errorf("with a good token after %s: got %+v, %v", reason, answer, err)
		}
	}
}

func TestATokenSourceThatFailsOrHangsIsAnOutage(t *testing.T) {
	f := newFleet(t)
	for _, trouble := range []func() error{
		func() error { return errors.New("the identity provider is out of reach") },
		func() error { <-t.Context().Done(); return nil },
	} {
		var broken atomic.Bool
		day := f.openDay(client.Options{AnswerTimeout: hasty, Token: func(context.Context) (string, error) {
			if broken.Load() {
				return "", trouble()
			}
			return f.token(auth.Driver, time.Hour), nil
		}})
		broken.Store(true)
		if answer, err := day.Start(t.Context()); err != nil || !answer.Offline {
			t.Errorf("got %+v, %v", answer, err)
		}
	}
}

// New does not connect, so nothing is sent to any of these.
func TestATokenStaysOffThePlainNetwork(t *testing.T) {
	token := client.StaticToken("secret")
	for target, local := range map[string]bool{
		"127.0.0.1:1": true, "[::1]:1": true, "dns:///localhost:1": true, "unix:///restock.sock": true,
		"restock.invalid:1": false, "localhost.invalid:1": false, "dns:///restock.invalid": false,
	} {
		c, err := client.New(target, client.Options{Token: token})
		if errors.Is(err, client.ErrPlaintextToken) == local {
			t.Errorf("%s: got %v", target, err)
		}
		if err == nil {
			c.Close()
		}
		connect(t, target, client.Options{Token: token, AllowPlaintext: true})
	}
}
