# docker compose -f docker-compose.yml -f docker-compose.gpu.yml up --build
# Trains on an NVIDIA GPU. docs/docker.md says what that needs.
services:
  trainer:
    image: tfm-trainer-gpu
    build:
      args:
        MAVEN_OPTIONS: -Pgpu
        TRAINING_BASE: cuda
    environment:
      TFM_DEVICE: cuda
    # CUDA's libraries take gigabytes, and the first start unpacks them.
    mem_limit: ${TFM_TRAINER_MEMORY:-8g}
    healthcheck:
      start_period: 10m
    deploy:
      resources:
        reservations:
          devices:
            - {driver: nvidia, count: 1, capabilities: [gpu]}
