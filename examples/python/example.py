"""Unary calls, Pipeline and error details with grpcio. The argument is the server's gRPC address."""

import sys

import grpc
from error_details_pb2 import ErrorInfo, Status
from pinlist.v1.batch_pb2 import BatchRequest, Op
from pinlist.v1.common_pb2 import END_FRONT, Position, Ref
from pinlist.v1.lists_pb2 import InsertRequest, MoveRequest, PopRequest, RangeRequest
from pinlist.v1.pinlist_pb2_grpc import PinlistStub


def unary(stub: PinlistStub) -> None:
    inserted = stub.Insert(InsertRequest(list="songs", values=[b"intro", b"solo", b"encore"]))
    encore = Ref(handle=inserted.handles[2])
    stub.Move(MoveRequest(list="songs", element=encore, to=Position(end=END_FRONT)))
    print("songs:", *(each.value.decode() for each in stub.Range(RangeRequest(list="songs")).elements))


def pipeline(stub: PinlistStub) -> None:
    batches = [
        BatchRequest(ops=[Op(insert=InsertRequest(list="jobs", values=[b"a", b"b"]))]),
        BatchRequest(ops=[Op(range=RangeRequest(list="nowhere")), Op(pop=PopRequest(list="jobs"))]),
    ]
    # Answers come in the order of the batches. An op that fails does not stop the others.
    first, second = stub.Pipeline(iter(batches))
    print("inserted:", first.results[0].insert.length)
    print("refused:", second.results[0].error.reason)
    print("popped:", second.results[1].pop.elements[0].value.decode())


def error_details(stub: PinlistStub) -> None:
    try:
        stub.Range(RangeRequest(list="nowhere"))
    except grpc.RpcError as error:
        status = Status.FromString(dict(error.trailing_metadata())["grpc-status-details-bin"])
        info = ErrorInfo()
        status.details[0].Unpack(info)
        print(f"{error.code().name} {info.domain}/{info.reason}: {error.details()}")


with grpc.insecure_channel(sys.argv[1]) as channel:
    for example in (unary, pipeline, error_details):
        example(PinlistStub(channel))
