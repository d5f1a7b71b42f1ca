"""What several methods share: diffusion, sweeps, sampling, factors, growth and cliques."""
