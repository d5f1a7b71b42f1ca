"""Controls that several pages share. Each shows the state, and changes it in a callback."""
