// Package uploads is the ImportService. It reads only the bytes that a call brings, and
// works on the solver pool, so that drivers' answers go first.
package uploads

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/server/internal/pool"
)

// The limits of one call, and how many may run at once.
const (
	maxBytes  = 16 << 20
	maxFiles  = 24
	maxName   = 255
	maxRoutes = 1000
	maxResult = 64 << 20
	longest   = time.Minute

	maxCalls, maxCallsOfFleet = 4, 2
)

// Options configure the service.
type Options struct {
	Pool    *pool.Pool
	Routes  restockv1.RouteServiceServer
	Journal restockv1.DayServiceServer
}

// Service implements the ImportService.
type Service struct {
	restockv1.UnimplementedImportServiceServer
	options Options

	mu      sync.Mutex
	running []string // the fleet of each call
}

// New returns the service.
func New(options Options) *Service { return &Service{options: options} }

// GetImportLimits implements the RPC.
func (*Service) GetImportLimits(context.Context, *restockv1.GetImportLimitsRequest) (*restockv1.GetImportLimitsResponse, error) {
	return &restockv1.GetImportLimitsResponse{MaxBytes: maxBytes, MaxFiles: maxFiles, MaxRows: importer.MaxRowsInMemory, MaxSeconds: uint32(longest.Seconds())}, nil
}

// ImportStops implements the RPC.
func (s *Service) ImportStops(ctx context.Context, request *restockv1.ImportStopsRequest) (*restockv1.ImportStopsResponse, error) {
	if request.Stops == nil {
		return nil, fault.InvalidRequest.Fieldf("stops", "is required")
	}
	response := &restockv1.ImportStopsResponse{}
	files := append([]*restockv1.ImportFile{request.Stops, request.Matrix}, request.History...)
	return response, s.admit(ctx, files, func(ctx context.Context) error {
		return s.options.Pool.Do(ctx, func(ctx context.Context) error {
			sheet := importer.Sheet{Stops: file(request.Stops), Matrix: file(request.Matrix), History: logs(request.History)}
			result, report, err := importer.Stops(ctx, sheet, request.Options)
			if response.Report = report; err != nil {
				return ctx.Err() // any other is in the report
			}
			if response.Routes = result.Routes; len(response.Routes) > maxRoutes || proto.Size(response) > maxResult {
				return fault.RouteTooLarge.Errorf("the files make more than %d routes, or %d MiB of them; upload a part at a time", maxRoutes, maxResult>>20)
			}
			return nil
		})
	})
}

// admit holds a call to the limits.
func (s *Service) admit(ctx context.Context, files []*restockv1.ImportFile, work func(context.Context) error) error {
	if err := checkFiles(files); err != nil {
		return err
	}
	fleet := gate.From(ctx).Fleet
	if !s.enter(fleet) {
		return fault.SolverBusy.Errorf("too many uploads are being read; try again when one has finished")
	}
	defer s.leave(fleet)
	limited, cancel := context.WithTimeout(ctx, longest)
	defer cancel()
	err := work(limited)
	if err != nil && errors.Is(limited.Err(), context.DeadlineExceeded) && ctx.Err() == nil {
		return fault.SolveTimeout.Errorf("the upload took longer than the limit of %v; send fewer routes or days at a time", longest)
	}
	return err
}

func (s *Service) enter(fleet string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	own := 0
	for _, other := range s.running {
		if other == fleet {
			own++
		}
	}
	if len(s.running) == maxCalls || own == maxCallsOfFleet {
		return false
	}
	s.running = append(s.running, fleet)
	return true
}

func (s *Service) leave(fleet string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.Index(s.running, fleet)
	s.running = slices.Delete(s.running, i, i+1)
}

func checkFiles(files []*restockv1.ImportFile) error {
	var size, count int
	for _, f := range files {
		if f == nil {
			continue
		}
		if size, count = size+len(f.Content), count+1; f.Name == "" || len(f.Name) > maxName {
			return fault.InvalidRequest.Errorf("each file needs a name of at most %d bytes", maxName)
		}
	}
	if size > maxBytes || count > maxFiles {
		return fault.BodyTooLarge.Errorf("an upload may have %d files and %d MiB together", maxFiles, maxBytes>>20)
	}
	return nil
}

func file(f *restockv1.ImportFile) importer.File {
	if f == nil {
		return importer.File{}
	}
	return importer.Bytes(f.Name, f.Content)
}

func logs(history []*restockv1.ImportFile) (files []importer.File) {
	for _, f := range history {
		files = append(files, file(f))
	}
	return files
}

// remark adds a line of the service's own to a report.
func remark(report *restockv1.ImportReport, level restockv1.RemarkLevel, format string, args ...any) {
	line := fmt.Sprintf(format, args...)
	report.Remarks = append(report.Remarks, &restockv1.ImportRemark{Level: level, Message: line, Line: line})
}

const (
	warning = restockv1.RemarkLevel_REMARK_LEVEL_WARNING
	failure = restockv1.RemarkLevel_REMARK_LEVEL_ERROR
)
