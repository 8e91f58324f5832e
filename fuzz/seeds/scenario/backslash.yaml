name: "C:\Übung"
