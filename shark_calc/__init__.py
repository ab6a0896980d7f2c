"""A shark stock assessment that rebuilds itself from its inputs."""
