export default {
  navLinks: [{ to: "/photos", label: "Photos" }],
  uploadLimits: {
    "/photos": { bytes: 25e6, message: "Photos may be 25 MB" },
    "/photos/quick": { bytes: 1e6, message: "Too large", seconds: 1 },
  },
  contentSources: { "script-src": ["http://localhost:*"] },
};
