package httpapi

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/http"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/routefile"
	"github.com/restockd/restock/internal/textfile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// bodyKind is what an endpoint takes as its body.
type bodyKind int

const (
	noBody bodyKind = iota
	requestBody
	routeBody
)

// replaceBody reads the body within its limit, and leaves sound JSON for the gateway.
// The content type is ignored, since curl calls everything a form.
func (g *gateway) replaceBody(w http.ResponseWriter, r *http.Request, e endpoint) (err error) {
	var data []byte
	if e.body != noBody {
		data, err = readBody(w, r, g.MaxBodyBytes)
	}
	switch {
	case err != nil:
	case e.body == requestBody:
		data, err = checkJSON(data, e.newRequest())
	case e.body == routeBody:
		data, err = g.routeAsJSON(data, r)
	}
	r.Body = io.NopCloser(bytes.NewReader(data))
	return err
}

func readBody(w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, fault.BodyTooLarge.Errorf("the body is larger than the limit of %d bytes", limit)
	} else if err != nil {
		return nil, fault.InvalidRequest.Errorf("the body did not arrive whole and in time")
	}
	return data, nil
}

// checkJSON forgives the byte-order marks and UTF-16 that Windows shells send.
func checkJSON(data []byte, request proto.Message) ([]byte, error) {
	text, err := textfile.Decode(data)
	switch {
	case err != nil:
		return nil, fault.InvalidRequest.Errorf("the body: %v", err)
	case len(bytes.TrimSpace(text)) == 0:
		return nil, nil
	}
	return text, unmarshalJSON(text, request)
}

// routeAsJSON takes a Route as protobuf's JSON, or as any route file. The file reader
// also words the errors, since it names the line and suggests keys.
func (g *gateway) routeAsJSON(data []byte, r *http.Request) ([]byte, error) {
	if err := g.parsing.Acquire(r.Context(), 1); err != nil {
		return nil, err
	}
	defer g.parsing.Release(1)
	route := new(restockv1.Route)
	if protojson.Unmarshal(data, route) != nil {
		var err error
		if route, err = routefile.Parse("", data); err != nil {
			return nil, asInvalidRoute(err)
		}
	}
	route.Id = cmp.Or(route.Id, r.URL.Query().Get("default_id"))
	text, err := protojson.Marshal(route)
	if err != nil {
		return nil, asInvalidRoute(err)
	}
	return text, nil
}

func asInvalidRoute(err error) error {
	cause := fault.From(err)
	if cause.Reason == "" {
		cause.Kind = fault.InvalidRoute
	}
	return &fault.Error{Kind: cause.Kind, Field: cause.Field, Message: err.Error()}
}
