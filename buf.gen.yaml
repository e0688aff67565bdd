version: v2
plugins:
  - local: bin/tools/protoc-gen-go
    out: proto
    opt: paths=source_relative
  - local: bin/tools/protoc-gen-go-grpc
    out: proto
    opt: paths=source_relative
  # Standalone, so that importing the schema does not import the gateway.
  - local: bin/tools/protoc-gen-grpc-gateway
    out: server/internal/httpapi/generated
    opt:
      - paths=source_relative
      - standalone=true
      - grpc_api_configuration=proto/gateway.yaml
  - local: bin/tools/protoc-gen-openapiv2
    out: server/internal/httpapi/generated
    strategy: all
    opt:
      - grpc_api_configuration=proto/gateway.yaml
      - openapi_configuration=proto/openapi.yaml
      - allow_merge=true
      - merge_file_name=restock
      - json_names_for_fields=false
      - simple_operation_ids=true
