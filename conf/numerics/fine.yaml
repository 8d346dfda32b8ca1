level: fine
