"""A server that boots slowly and carries a limited load: worker.py PORT CAPACITY BOOT_SECONDS."""
import sys
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

# It can save up this many seconds of its capacity, which evens out the arrivals.
BURST_SECONDS = 0.2


def serve(port: int, capacity: float) -> None:
    served, tokens, last = 0, 0.0, time.monotonic()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            nonlocal served, tokens, last
            now = time.monotonic()
            tokens, last = min(tokens + (now - last) * capacity, BURST_SECONDS * capacity), now
            is_work = self.path == "/work"
            has_room = tokens >= 1
            if is_work and has_room:
                served, tokens = served + 1, tokens - 1
            self.send_response(503 if is_work and not has_room else 200)
            self.send_header("Content-Type", "text/plain; version=0.0.4")
            self.end_headers()
            self.wfile.write(b"requests_served_total %d\n" % served)

        def log_message(self, *_: Any, **__: Any) -> None:
            pass

    class Server(HTTPServer):
        request_queue_size = 128

        def handle_error(self, *_: Any, **__: Any) -> None:
            """HAProxy's checks hang up early."""

    Server(("127.0.0.1", port), Handler).serve_forever()


if __name__ == "__main__":
    time.sleep(float(sys.argv[3]))
    serve(int(sys.argv[1]), float(sys.argv[2]))
