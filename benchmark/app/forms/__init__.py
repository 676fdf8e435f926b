"""Each form, to and from a config. A control that is left as it was changes no key."""
