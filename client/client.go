// Package client talks to a restock server, for a driver's app or a fleet's backend.
//
// An app opens a [Workday], and tells it what each customer wanted and what else
// happens: a closed door, an added stop, another load. The workday keeps the load and
// the stops that remain, records the day on the server, and resumes after a crash.
//
// Beneath it is a [Day], for an app that keeps the load itself and reports z and r. A
// day stays on one revision of the route and holds that revision's policy, so it keeps
// answering in a dead zone, with the answers that the server would give.
//
// A backend stores routes with [Client.PutRoute] and [Client.Preload], and follows
// them with [Client.Routes] and [Client.Watch].
//
// Errors from the server work with status.Code and with [Reason].
package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	defaultAnswerTimeout = time.Second
	defaultOpenTimeout   = 5 * time.Second
	connectTimeout       = 10 * time.Second
)

// pings find a link that has gone silent. The server allows one every 10 s.
var pings = keepalive.ClientParameters{Time: 15 * time.Second, Timeout: 10 * time.Second}

// Options configure a [Client]. The zero value suits a server on this machine.
type Options struct {
	// TLS secures the connection; see [LoadTLS]. Nil means plain text.
	TLS *tls.Config
	// Token supplies the bearer token, if the server wants one.
	Token TokenSource
	// AllowPlaintext lets a token go to another machine without TLS, as inside a
	// service mesh that encrypts for you.
	AllowPlaintext bool

	// PolicyDir is a folder in which to keep each day's policy and events, so that a
	// day can start or resume with no link. Use one folder for each server and fleet.
	// Empty means that they are held in memory only.
	PolicyDir string
	// AnswerTimeout is how long a report waits for the server before the day
	// answers it offline. The default is 1 s.
	AnswerTimeout time.Duration
	// OpenTimeout is how long [Client.OpenDay] bears silence before it turns to a
	// copy in PolicyDir, and how long a [Workday] waits for a new plan. The default is 5 s.
	OpenTimeout time.Duration

	// DialOptions are applied after the client's own, and so override them.
	DialOptions []grpc.DialOption
}

// Client is a connection to one server, or to replicas behind one address. It is
// safe for concurrent use.
type Client struct {
	conn     *grpc.ClientConn
	policies restockv1.PolicyServiceClient
	routes   restockv1.RouteServiceClient
	target   string
	options  Options

	lifetime context.Context // ends at Close, and takes the open days with it
	end      context.CancelFunc
}

// New returns a client for a target such as "restock.example.com:7070". It does
// not connect until it is used, so it succeeds in a dead zone.
func New(target string, options Options) (*Client, error) {
	if options.AnswerTimeout < 0 || options.OpenTimeout < 0 {
		return nil, errors.New("a time-out cannot be negative")
	}
	options.AnswerTimeout = cmp.Or(options.AnswerTimeout, defaultAnswerTimeout)
	options.OpenTimeout = cmp.Or(options.OpenTimeout, defaultOpenTimeout)

	transport := insecure.NewCredentials()
	if options.TLS != nil {
		transport = credentials.NewTLS(options.TLS)
	}
	dial := []grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		grpc.WithKeepaliveParams(pings),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: retries, MinConnectTimeout: connectTimeout}),
		grpc.WithDisableServiceConfig(), // spares a DNS query on a slow link
	}
	if options.Token != nil {
		if options.TLS == nil && !options.AllowPlaintext && !isLocal(target) {
			return nil, fmt.Errorf("%s: %w", target, ErrPlaintextToken)
		}
		dial = append(dial, grpc.WithPerRPCCredentials(bearer{options.Token}))
	}
	conn, err := grpc.NewClient(target, append(dial, options.DialOptions...)...)
	if err != nil {
		return nil, err
	}
	c := &Client{
		conn:     conn,
		policies: restockv1.NewPolicyServiceClient(conn),
		routes:   restockv1.NewRouteServiceClient(conn),
		target:   target,
		options:  options,
	}
	c.lifetime, c.end = context.WithCancel(context.Background())
	return c, nil
}

// Conn returns the connection, with its TLS and token, for use with generated stubs.
func (c *Client) Conn() *grpc.ClientConn { return c.conn }

// Journal returns the calls that record, list and erase days, with errors worded as the client's own are.
func (c *Client) Journal() restockv1.DayServiceClient {
	return restockv1.NewDayServiceClient(explained{c.conn, c})
}

// explained is a connection whose unary calls fail in words for people.
type explained struct {
	grpc.ClientConnInterface
	client *Client
}

func (e explained) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	return e.client.explain(ctx, e.ClientConnInterface.Invoke(ctx, method, request, response, options...))
}

// Close ends the connection, every call on it and every open day.
func (c *Client) Close() error {
	c.end()
	return c.conn.Close()
}

// Decide asks the server about one report. It pins no revision and has no answer
// in a dead zone; a [Day] does both.
func (c *Client) Decide(ctx context.Context, report *restockv1.Report) (*restockv1.Decision, error) {
	if err := checkText(report); err != nil {
		return nil, err
	}
	response, err := c.policies.Decide(ctx, &restockv1.DecideRequest{Report: report})
	return response.GetDecision(), c.explain(ctx, err)
}
