package telemetry

import (
	"context"
	"fmt"
	"net/http"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

const scope = "github.com/restockd/restock/server"

// Traces sends a span for each call to a collector. A nil *Traces sends nothing.
type Traces struct {
	provider *sdktrace.TracerProvider
	tracer   trace.Tracer
}

// NewTraces exports by OTLP over gRPC. The standard OTEL_* variables set the rest,
// such as sampling and headers.
func NewTraces(ctx context.Context, collectorURL string) (*Traces, error) {
	exporter, err := otlptracegrpc.New(ctx, otlptracegrpc.WithEndpointURL(collectorURL))
	if err != nil {
		return nil, fmt.Errorf("start the trace exporter: %w", err)
	}
	origin := resource.NewSchemaless(attribute.String("service.name", "restock"))
	origin, err = resource.Merge(origin, resource.Environment())
	if err != nil {
		return nil, fmt.Errorf("describe the service for traces: %w", err)
	}
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(origin))
	return &Traces{provider: provider, tracer: provider.Tracer(scope)}, nil
}

// StartCall begins the span of a call, under the caller's W3C traceparent if it sent one.
func (t *Traces) StartCall(ctx context.Context, name, traceparent string) context.Context {
	if t == nil {
		return ctx
	}
	ctx = propagation.TraceContext{}.Extract(ctx, propagation.HeaderCarrier(http.Header{"Traceparent": {traceparent}}))
	ctx, _ = t.tracer.Start(ctx, name, trace.WithSpanKind(trace.SpanKindServer))
	return ctx
}

// StartStep begins a span within the call of ctx, if that call is traced.
func StartStep(ctx context.Context, name string) context.Context {
	ctx, _ = trace.SpanFromContext(ctx).TracerProvider().Tracer(scope).Start(ctx, name)
	return ctx
}

// EndSpan ends the span that StartCall or StartStep put in ctx.
func EndSpan(ctx context.Context, err error) {
	span := trace.SpanFromContext(ctx)
	if err != nil && span.IsRecording() {
		span.SetStatus(codes.Error, err.Error())
	}
	span.End()
}

// Close sends the spans that remain, for as long as ctx allows.
func (t *Traces) Close(ctx context.Context) error {
	if t == nil {
		return nil
	}
	return t.provider.Shutdown(ctx)
}
