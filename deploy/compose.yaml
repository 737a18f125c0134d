# docker compose -f deploy/compose.yaml up --build
services:
  rightsize:
    build: ..
    image: rightsize
    ports: ["127.0.0.1:8080:8080"]
    environment:
      - RIGHTSIZE_TOKEN  # passed on if set; set it before publishing the port more widely
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 2g  # requests may use three quarters of it
    stop_grace_period: 150s  # the longest upload and the longest solve
    restart: unless-stopped
