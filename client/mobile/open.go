// Package mobile is a driver's day for Android and iOS: [client.Workday], in the few
// types that gomobile can bind. docs/native-apps.md shows it in Kotlin and Swift.
//
// A call may wait a few seconds for the server, so make it off the main thread.
package mobile

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"

	"github.com/restockd/restock/client"
)

// Config says which day to drive, and how to reach the server.
type Config struct {
	// Server is the gRPC address, such as "restock.example.com:443".
	Server string
	// Route is the route's id.
	Route string
	// Folder keeps the day and its outbox. Use one for each server and fleet, which
	// the system neither clears nor backs up.
	Folder string
	// Date is as "2026-01-05", in the driver's time zone.
	Date string
	// Round is the id of a further round on that date. Leave it empty for the first.
	Round string
	// Authorities is PEM text of the authorities to trust, instead of the system's.
	Authorities string
	// Plaintext turns TLS off, for a server on the developer's machine.
	Plaintext bool

	stops []string
}

// NewConfig returns a configuration with all that is required. The date is among that,
// because Go on a phone does not know the phone's time zone.
func NewConfig(server, route, date, folder string) *Config {
	return &Config{Server: server, Route: route, Date: date, Folder: folder}
}

// AddStop names the day's next customer. With none named, the day has the stops that
// a dispatcher chose, or else all of the route's.
func (c *Config) AddStop(customer string) { c.stops = append(c.stops, customer) }

// App is what the day needs of the app. It is called on threads of Go's own.
type App interface {
	// Token returns a bearer token that is valid now, or "" if it has none.
	Token() string
	// DayChanged says that a dispatcher has changed the day. Call Advice, and show it.
	DayChanged()
}

// Open opens a day, or resumes it after a restart. It works with no link if the route
// has been opened in this folder before.
func Open(config *Config, app App) (*Day, error) {
	if config == nil || config.Folder == "" || config.Date == "" || app == nil {
		return nil, errors.New("a day needs an app, and a configuration with a date and a folder")
	}
	options := client.Options{
		PolicyDir: config.Folder, AllowPlaintext: config.Plaintext,
		Token: func(context.Context) (string, error) { return app.Token(), nil },
	}
	if !config.Plaintext {
		options.TLS = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	if !config.Plaintext && config.Authorities != "" {
		if options.TLS.RootCAs = x509.NewCertPool(); !options.TLS.RootCAs.AppendCertsFromPEM([]byte(config.Authorities)) {
			return nil, errors.New("the authorities hold no PEM certificate")
		}
	}
	remote, err := client.New(config.Server, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	workday, err := remote.OpenWorkday(ctx, config.Route, client.WorkdayOptions{Date: config.Date, DayID: config.Round, Stops: config.stops})
	if err != nil {
		remote.Close()
		return nil, withReason(err)
	}
	day := &Day{remote: remote, workday: workday}
	day.ctx, day.cancel = context.WithCancel(context.Background())
	go day.tell(app)
	return day, nil
}

func (d *Day) tell(app App) {
	for {
		select {
		case <-d.workday.Changed():
			app.DayChanged()
		case <-d.ctx.Done():
			return
		}
	}
}
