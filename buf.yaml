version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  except:
    # The service is named Pinlist.
    - SERVICE_SUFFIX
    # Create and Get answer with the same resource, and Pipeline streams Batch's messages.
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_REQUEST_STANDARD_NAME
    - RPC_RESPONSE_STANDARD_NAME
breaking:
  use:
    - FILE
