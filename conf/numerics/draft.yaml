level: draft
