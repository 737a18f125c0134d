apiVersion: v2
name: rightsize
description: Says how many servers to run, in money and at a stated risk
type: application
version: 0.2.0
appVersion: 0.2.0
