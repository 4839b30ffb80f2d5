"""The crystallographic theory of martensite, and the atoms beside it."""
