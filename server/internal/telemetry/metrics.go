// Package telemetry holds the server's Prometheus metrics and its optional traces.
//
// No label names a fleet, a route or a caller: /metrics needs no token, and the
// number of series must not grow with use.
package telemetry

import (
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Metrics is one server's set of metrics.
type Metrics struct {
	Calls        *prometheus.CounterVec
	CallSeconds  *prometheus.HistogramVec
	OpenCalls    *prometheus.GaugeVec
	ReportErrors *prometheus.CounterVec
	Puts         *prometheus.CounterVec
	Plans        *prometheus.CounterVec
	SolveSeconds prometheus.Observer
	Panics       prometheus.Counter

	registry        *prometheus.Registry
	decisions       []prometheus.Counter // by action, so that a decision costs no look-up
	decisionSeconds prometheus.Observer
	decided         atomic.Uint64
}

// NewMetrics registers the metrics, with those of the Go runtime and the process.
func NewMetrics() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return add.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	seconds := func(name, help string, least float64, labels ...string) *prometheus.HistogramVec {
		buckets := prometheus.ExponentialBuckets(least, 4, 10)
		return add.NewHistogramVec(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets}, labels)
	}
	m := &Metrics{
		Calls:           counter("restock_calls_total", "Calls that have ended, over gRPC or HTTP.", "method", "code", "reason"),
		CallSeconds:     seconds("restock_call_seconds", "Duration of unary calls.", 1e-4, "method"),
		OpenCalls:       add.NewGaugeVec(prometheus.GaugeOpts{Name: "restock_open_calls", Help: "Calls and streams under way."}, []string{"method"}),
		ReportErrors:    counter("restock_report_errors_total", "Reports that got no decision.", "reason"),
		Puts:            counter("restock_puts_total", "Routes put, alone or in a preload.", "result"),
		Plans:           counter("restock_plans_total", "Days planned, alone or among many.", "result"),
		SolveSeconds:    seconds("restock_solve_seconds", "Duration of solves, without waiting.", 25e-5).WithLabelValues(),
		Panics:          counter("restock_panics_total", "Panics, each of which failed one call.").WithLabelValues(),
		registry:        registry,
		decisionSeconds: seconds("restock_decision_seconds", "Time from a decoded report to its decision.", 4e-6).WithLabelValues(),
	}
	decisions := counter("restock_decisions_total", "Reports that got a decision.", "action")
	m.decisions = make([]prometheus.Counter, len(restockv1.Action_name))
	for action := restockv1.Action_ACTION_START; int(action) < len(m.decisions); action++ {
		m.decisions[action] = decisions.WithLabelValues(strings.ToLower(strings.TrimPrefix(action.String(), "ACTION_")))
	}
	return m
}

// Decided counts one decision.
func (m *Metrics) Decided(action restockv1.Action, took time.Duration) {
	m.decided.Add(1)
	m.decisions[action].Inc()
	m.decisionSeconds.Observe(took.Seconds())
}

// Decisions returns how many decisions have been made.
func (m *Metrics) Decisions() uint64 { return m.decided.Load() }

// Gauge adds a gauge that is read at each scrape.
func (m *Metrics) Gauge(name, help string, read func() float64) {
	m.registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, read))
}

// Counter adds a counter that is kept elsewhere and read at each scrape.
func (m *Metrics) Counter(name, help string, read func() float64) {
	m.registry.MustRegister(prometheus.NewCounterFunc(prometheus.CounterOpts{Name: name, Help: help}, read))
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 8})
}
