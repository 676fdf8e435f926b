"""The results folder: its typed record, its writer and its reader."""
